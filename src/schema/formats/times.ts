// Dates, times and durations, as RFC 3339 has them.
const DAY = '\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])';
const HOUR = '(?:[01]\\d|2[0-3])';
const CLOCK = `${HOUR}:[0-5]\\d:(?:[0-5]\\d|60)(?:\\.\\d+)?`;
const ZONE = `(?:[Zz]|[+-]${HOUR}:[0-5]\\d)`;
/** ISO 8601 also has local times, and the offsets `+01` and `+0100`. */
const ISO_ZONE = `(?:[Zz]|[+-]${HOUR}(?::?[0-5]\\d)?)?`;
const DATE = new RegExp(`^${DAY}$`);
const MINUTES_A_DAY = 24 * 60;

const DURATION_TIME = 'T(?:\\d+H(?:\\d+M(?:\\d+S)?)?|\\d+M(?:\\d+S)?|\\d+S)';
const DURATION_DATE = '(?:\\d+Y(?:\\d+M(?:\\d+D)?)?|\\d+M(?:\\d+D)?|\\d+D)';
const DURATION = new RegExp(`^P(?:${DURATION_DATE}(?:${DURATION_TIME})?|${DURATION_TIME}|\\d+W)$`);

function twoDigitsAt(text: string, index: number): number {
  return (text.charCodeAt(index) - 48) * 10 + text.charCodeAt(index + 1) - 48;
}

/** Whether the month has the day, in a text that starts with the form of a date. */
function dayExists(text: string): boolean {
  const day = twoDigitsAt(text, 8);
  if (day <= 28) return true;
  const month = twoDigitsAt(text, 5);
  if (month !== 2) return day <= 30 || (month !== 4 && month !== 6 && month !== 9 && month !== 11);
  // A year such as 1900 leaps only if its century would.
  return day === 29 && (twoDigitsAt(text, 2) || twoDigitsAt(text, 0)) % 4 === 0;
}

/** A leap second comes only in the last minute of a day in UTC. The time starts at `start`. */
function secondExists(text: string, start: number): boolean {
  if (twoDigitsAt(text, start + 6) < 60) return true;
  const [, sign = '+', hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?$/.exec(text.slice(-6)) ?? [];
  const offset = (Number(hours) * 60 + Number(minutes)) * (sign === '+' ? 1 : -1);
  return (twoDigitsAt(text, start) * 60 + twoDigitsAt(text, start + 3) + 1 - offset) % MINUTES_A_DAY === 0;
}

function timeTest(zone: string): (text: string) => boolean {
  const form = new RegExp(`^${CLOCK}${zone}$`);
  return (text) => form.test(text) && secondExists(text, 0);
}

/** RFC 3339 lets a space stand for the `T`. */
function dateTimeTest(zone: string): (text: string) => boolean {
  const form = new RegExp(`^${DAY}[Tt ]${CLOCK}${zone}$`);
  return (text) => form.test(text) && dayExists(text) && secondExists(text, 11);
}

export const isDate = (text: string) => DATE.test(text) && dayExists(text);
export const isDuration = (text: string) => DURATION.test(text);
export const [isTime, isIsoTime] = [ZONE, ISO_ZONE].map(timeTest);
export const [isDateTime, isIsoDateTime] = [ZONE, ISO_ZONE].map(dateTimeTest);
