// The language server: the protocol's messages, and when each document is checked.
import {
  type ClientCapabilities,
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Connection,
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { refuseUnreadable } from '../files/input-file.js';
import { APPLY_FIX, actionsFor, foldsFor, serverCapabilities, symbolsFor } from './capabilities.js';
import { fixAll, format, quickFixes } from './changes.js';
import { findProblems, type Problem } from './diagnostics.js';
import { Lifecycle } from './lifecycle.js';
import { SchemaCache } from './schema-cache.js';
import { type Structure, structureOf } from './structure.js';

/** A document is checked once typing has paused for this long. */
const PAUSE_MS = 150;
const LONGEST_FIXED_UNASKED = 100_000;

/** One version of a document, with what has been worked out about it. A change puts a new one in its place. */
interface Version {
  /** A copy: the protocol's document is changed in place, perhaps while this one is being checked. */
  document: TextDocument;
  timer: NodeJS.Timeout;
  problems?: Promise<Problem[]>;
  fixAll?: Promise<CodeAction[]>;
  structure?: Structure;
}

/** Serves one client, and ends the process when that says so or goes away. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  refuseUnreadable(input);
  const lifecycle = new Lifecycle();
  const connection = createConnection(input, output, { messageStrategy: lifecycle });
  lifecycle.listen(connection);
  new Server(connection).listen();
}

class Server {
  readonly #versions = new Map<string, Version>();
  #client: ClientCapabilities = {};
  /** Only if documents are checked against their own schemas. */
  #schemas: SchemaCache | undefined;

  constructor(private readonly connection: Connection) {}

  listen(): void {
    const { connection } = this;
    connection.onInitialize(({ capabilities, initializationOptions }) => {
      this.#client = capabilities ?? {};
      if (initializationOptions?.ownSchema === true) this.#schemas = new SchemaCache();
      return { capabilities: serverCapabilities(this.#client), serverInfo: { name: 'struple' } };
    });
    connection.onShutdown(() => {
      for (const { timer } of this.#versions.values()) clearTimeout(timer);
      this.#versions.clear();
    });
    connection.onCodeAction(async (params) => {
      const version = this.#versions.get(params.textDocument.uri);
      return version ? actionsFor(this.#client, version.document, await this.#codeActions(version, params)) : [];
    });
    connection.onExecuteCommand(async ({ command, arguments: [uri, number, edit] = [] }) => {
      if (command !== APPLY_FIX) throw new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}`);
      if (this.#versions.get(uri)?.document.version !== number) {
        throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed since the fix was offered');
      }
      await connection.workspace.applyEdit({ edit });
    });
    connection.onDocumentFormatting(({ textDocument, options }) => {
      const version = this.#versions.get(textDocument.uri);
      return version ? format(version.document, options) : [];
    });
    connection.onDocumentSymbol(({ textDocument: { uri } }) =>
      symbolsFor(this.#client, uri, this.#structure(uri)?.symbols ?? []),
    );
    connection.onFoldingRanges(({ textDocument: { uri } }) =>
      foldsFor(this.#client, this.#structure(uri)?.folds ?? []),
    );

    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => this.#renew(document));
    // What has changed may be a schema that the open documents name.
    const renewAll = (): void => {
      if (this.#schemas) for (const document of documents.all()) this.#renew(document);
    };
    documents.onDidSave(renewAll);
    connection.onDidChangeWatchedFiles(renewAll);
    documents.onDidClose(({ document: { uri } }) => {
      clearTimeout(this.#versions.get(uri)?.timer);
      this.#versions.delete(uri);
      connection.sendDiagnostics({ uri, diagnostics: [] }).catch((error) => this.#log(error));
    });
    documents.listen(connection);
    connection.listen();
  }

  #renew(changing: TextDocument): void {
    const { uri, languageId } = changing;
    const previous = this.#versions.get(uri);
    clearTimeout(previous?.timer);
    const version: Version = {
      document: TextDocument.create(uri, languageId, changing.version, changing.getText()),
      timer: setTimeout(() => this.#publish(version).catch((error) => this.#log(error)), previous ? PAUSE_MS : 0),
    };
    this.#versions.set(uri, version);
  }

  async #publish(version: Version): Promise<void> {
    const { document } = version;
    const diagnostics = (await this.#problems(version)).map(({ diagnostic }) => diagnostic);
    if (this.#versions.get(document.uri) !== version) return;
    const numbered = this.#client.textDocument?.publishDiagnostics?.versionSupport ? { version: document.version } : {};
    await this.connection.sendDiagnostics({ uri: document.uri, ...numbered, diagnostics });
  }

  #problems(version: Version): Promise<Problem[]> {
    const { document } = version;
    version.problems ??= this.#schemas?.findProblems(document) ?? findProblems(document, undefined);
    return version.problems;
  }

  async #codeActions(version: Version, { range, context: { only } }: CodeActionParams): Promise<CodeAction[]> {
    const isWanted = (kind: string) => !only || only.some((asked) => `${kind}.`.startsWith(`${asked}.`));
    const problems = await this.#problems(version);
    const fixes = isWanted(CodeActionKind.QuickFix) ? quickFixes(version.document, problems, range) : [];
    // Editors ask for every kind at each move of the cursor, and to repair a large document takes seconds.
    const isCheap = fixes.length > 0 && version.document.getText().length <= LONGEST_FIXED_UNASKED;
    if (problems.length === 0 || !(only ? isWanted(CodeActionKind.SourceFixAll) : isCheap)) return fixes;
    version.fixAll ??= fixAll(version.document);
    return [...fixes, ...(await version.fixAll)];
  }

  #structure(uri: string): Structure | undefined {
    const version = this.#versions.get(uri);
    if (version) version.structure ??= structureOf(version.document);
    return version?.structure;
  }

  #log(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }
}
