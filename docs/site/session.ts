// Keeps what the visitor has typed for as long as the tab is open, through Back and a reload.

export interface Session {
  text: string;
  path: string;
  dialect: string;
}

const KEY = 'struple-playground';

export function loadSession(): Partial<Session> {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? '{}');
  } catch {
    // The browser forbids storage.
    return {};
  }
}

/** Says whether it could: storage may be forbidden, or too small for the text. */
export function saveSession(session: Session): boolean {
  try {
    // An older text must not come back in place of one that does not fit.
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify(session));
    return true;
  } catch {
    return false;
  }
}
