// Starts the language server that is packed beside this file, in the editor's own Node.
import { type ExtensionContext, workspace } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.stdio };
  client = new LanguageClient('struple', 'Struple', server, {
    documentSelector: [{ language: 'struple' }],
    initializationOptions: () => ({
      ownSchema: workspace.isTrusted && workspace.getConfiguration('struple').get('ownSchema', false),
    }),
  });
  // The server learns of the setting only when it starts.
  context.subscriptions.push(
    workspace.onDidGrantWorkspaceTrust(() => client?.restart()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('struple') && client?.restart()),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
