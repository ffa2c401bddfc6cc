import type { IToken } from 'chevrotain';
import type { DocumentCstNode } from '../../generated/cst.js';
import type { RepairedToken } from '../diagnose/check/checker.js';
import { Report } from '../diagnose/check/report.js';
import { diagnose } from '../diagnose/diagnose.js';
import { readText } from '../diagnose/read-text.js';
import { isClean } from '../parse/accept.js';
import { listWithSchemaIssues } from '../parse/parse.js';
import { type ParseOptions, type ParseSettings, parseSettings } from '../parse/settings.js';
import { type Diagnostic, errorAt } from '../text/errors.js';
import { Places } from '../text/places.js';
import { forgetLastMatch } from '../text/strings.js';
import type { Input } from '../text/value.js';
import { buildTree, findTokenPastBudget, TREE_BUDGET, toChevrotainToken, tokenize } from './tree.js';

/** What {@link parseCst} returns. */
export interface CstResult {
  /** The tree. It has no children if the input could not be decoded or is past the tree's budget. */
  cst: DocumentCstNode;
  /** The decoded text, which the offsets in the tree and the diagnostics index. */
  text: string;
  /** What {@link validate} would return. */
  diagnostics: Diagnostic[];
}

/**
 * Gives the concrete syntax tree, with the place of every token and node. Broken input gets a whole tree too, in which
 * each token that recovery made up or reinterpreted has `isInsertedInRecovery` set. The tree of JSONC holds no
 * comments and no trailing commas: they lie between its tokens, as white space does.
 *
 * @example
 * const { cst, diagnostics } = parseCst('a: 1, b: 2');
 * console.log(cst.children.fragment?.[0].children.member.length, diagnostics); // 2 []
 */
export function parseCst(input: Input, options?: ParseOptions): CstResult {
  const settings = parseSettings(options);
  const report = new Report(settings.maxDiagnostics);
  const { text, error } = readText(input, settings);
  if (error) report.add(error);
  const cst = error ? undefined : treeOf(text, settings, report);
  forgetLastMatch();
  const diagnostics = listWithSchemaIssues(report, text, settings);
  return { cst: cst ?? { name: 'document', children: {} }, text, diagnostics };
}

function treeOf(text: string, settings: ParseSettings, report: Report): DocumentCstNode | undefined {
  const tokens = (isClean(text, settings) && tokenize(text)) || diagnosedTokens(text, settings, report);
  const excess = findTokenPastBudget(tokens);
  if (!excess) return buildTree(tokens, text);
  const budget = `A tree holds at most ${TREE_BUDGET.depth} levels and ${TREE_BUDGET.tokens} tokens`;
  const message = `${budget}: use parse, validate or a Reader, which take more`;
  report.add(errorAt(new Places(text).at(excess.startOffset), excess.image.length, 'tree-budget', message));
  return undefined;
}

/** The tokens of any text, mended so that they make a whole document. */
function diagnosedTokens(text: string, settings: ParseSettings, report: Report): IToken[] {
  const repaired: RepairedToken[] = [];
  const onToken = (token: RepairedToken): void => {
    if (repaired.length <= TREE_BUDGET.tokens) repaired.push(token);
  };
  diagnose(text, settings, report, { findsDuplicates: true, onToken, onRestart: () => repaired.splice(0) });
  return repaired.map((token) => toChevrotainToken(token, text));
}
