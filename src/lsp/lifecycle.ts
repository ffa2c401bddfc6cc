// Which messages the protocol allows before `initialize` and after `shutdown`.
import { type Connection, ErrorCodes, Message, type MessageStrategy, ResponseError } from 'vscode-languageserver/node';

/** A refused request is passed on under this name, as only a handler can answer it. */
const REFUSED = 'struple/refused';

type Next = Parameters<MessageStrategy['handleMessage']>[1];

export class Lifecycle implements MessageStrategy {
  #stage: 'starting' | 'serving' | 'shut down' = 'starting';

  listen(connection: Connection): void {
    connection.onRequest(REFUSED, ({ code, message }: Refusal) => new ResponseError(code, message));
  }

  handleMessage(message: Message, next: Next): ReturnType<Next> {
    if (Message.isNotification(message)) {
      return this.#stage === 'serving' || message.method === 'exit' ? next(message) : undefined;
    }
    if (!Message.isRequest(message)) return next(message);
    const refusal = this.#refusalOf(message.method);
    if (refusal) {
      const refused = { ...message, method: REFUSED, params: refusal };
      return next(refused);
    }
    if (message.method === 'initialize') this.#stage = 'serving';
    if (message.method === 'shutdown') this.#stage = 'shut down';
    return next(message);
  }

  #refusalOf(method: string): Refusal | undefined {
    if (this.#stage === 'shut down')
      return { code: ErrorCodes.InvalidRequest, message: 'The server has been shut down' };
    if (this.#stage === 'starting' && method !== 'initialize') {
      return { code: ErrorCodes.ServerNotInitialized, message: 'The first request must be initialize' };
    }
    if (this.#stage === 'serving' && method === 'initialize') {
      return { code: ErrorCodes.InvalidRequest, message: 'The server is already initialized' };
    }
    return undefined;
  }
}

interface Refusal {
  code: number;
  message: string;
}
