// The language server: the protocol's messages, and when each document is checked.
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Connection,
  createConnection,
  type ServerCapabilities,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { SchemaFiles } from '../files/schema-files.js';
import { fixAll, format, quickFixes } from './changes.js';
import { findProblems, type Problem } from './diagnostics.js';
import { type Structure, structureOf } from './structure.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.SourceFixAll] },
  documentFormattingProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
};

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
  new Server(createConnection(input, output)).listen();
}

class Server {
  readonly #versions = new Map<string, Version>();
  #followsOwnSchema = false;
  #schemas: Promise<SchemaFiles> | undefined;

  constructor(private readonly connection: Connection) {}

  listen(): void {
    const { connection } = this;
    connection.onInitialize(({ initializationOptions }) => {
      this.#followsOwnSchema = initializationOptions?.ownSchema === true;
      return { capabilities: CAPABILITIES, serverInfo: { name: 'struple' } };
    });
    connection.onCodeAction((params) => this.#codeActions(params));
    connection.onDocumentFormatting(({ textDocument, options }) => {
      const version = this.#versions.get(textDocument.uri);
      return version ? format(version.document, options) : [];
    });
    connection.onDocumentSymbol(({ textDocument }) => this.#structure(textDocument.uri)?.symbols ?? []);
    connection.onFoldingRanges(({ textDocument }) => this.#structure(textDocument.uri)?.folds ?? []);

    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => this.#renew(document));
    documents.onDidSave(() => {
      // What was saved may be a schema that other documents name.
      if (!this.#schemas) return;
      this.#schemas = undefined;
      for (const document of documents.all()) this.#renew(document);
    });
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
    await this.connection.sendDiagnostics({ uri: document.uri, version: document.version, diagnostics });
  }

  #problems(version: Version): Promise<Problem[]> {
    if (this.#followsOwnSchema) {
      this.#schemas ??= import('../files/schema-files.js').then(({ SchemaFiles }) => new SchemaFiles([]));
    }
    version.problems ??= Promise.resolve(this.#schemas).then((schemas) => findProblems(version.document, schemas));
    return version.problems;
  }

  async #codeActions({ textDocument, range, context: { only } }: CodeActionParams): Promise<CodeAction[]> {
    const version = this.#versions.get(textDocument.uri);
    if (!version) return [];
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
