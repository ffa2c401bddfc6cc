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
import { invalidOption } from '../text/options.js';
import { Places } from '../text/places.js';
import { forgetLastMatch } from '../text/strings.js';
import type { InputLike } from '../text/value.js';
import {
  buildTree,
  DEFAULT_MAX_TOKENS,
  findTokenPastBudget,
  MAX_TREE_DEPTH,
  toChevrotainToken,
  tokenize,
} from './tree.js';

/** The options of {@link parseCst}. */
export interface CstOptions extends ParseOptions {
  /** The most tokens that the tree may hold, at some 250 bytes each. Default 1,000,000. */
  maxTokens?: number;
}

/** What {@link parseCst} returns. */
export interface CstResult {
  /** The tree. It has no children if the input could not be decoded or is past the tree's budget. */
  cst: DocumentCstNode;
  /** The decoded text, which the offsets in the tree and the diagnostics index. */
  text: string;
  /** What {@link validate} would return, and `tree-budget` if the tree is past it. */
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
export function parseCst(input: InputLike, options?: CstOptions): CstResult {
  const settings = parseSettings(options);
  const maxTokens = tokenLimit(options?.maxTokens);
  const report = new Report(settings.maxDiagnostics);
  const empty: DocumentCstNode = { name: 'document', children: {} };
  const { text, error } = readText(input, settings);
  if (error) return { cst: empty, text, diagnostics: [error] };

  const tokens =
    (isClean(text, settings) && tokenize(text, maxTokens)) || diagnosedTokens(text, settings, report, maxTokens);
  const excess = findTokenPastBudget(tokens, maxTokens);
  const cst = excess ? undefined : buildTree(tokens, text);
  forgetLastMatch();
  const diagnostics = excess
    ? listWithRefusal(report, budgetError(text, excess, excess === tokens[maxTokens], maxTokens), settings)
    : listWithSchemaIssues(report, text, settings);
  return { cst: cst ?? empty, text, diagnostics };
}

function tokenLimit(given: number = DEFAULT_MAX_TOKENS): number {
  if (given === Infinity || (Number.isInteger(given) && given >= 0)) return given;
  throw invalidOption('maxTokens', 'a whole number from 0 up, or Infinity', given);
}

function budgetError(text: string, excess: IToken, hasTooMany: boolean, maxTokens: number): Diagnostic {
  const budget = `A tree holds at most ${MAX_TREE_DEPTH} levels and ${maxTokens} tokens`;
  const message = `${budget}: ${hasTooMany ? 'raise maxTokens, or ' : ''}use parse, validate or a Reader, which take more`;
  return errorAt(new Places(text).at(excess.startOffset), excess.image.length, 'tree-budget', message);
}

/** The reason for an empty tree is listed even if the list is full. The note that says so stays last. */
function listWithRefusal(report: Report, refusal: Diagnostic, { maxDiagnostics }: ParseSettings): Diagnostic[] {
  report.addAll([refusal]);
  const listed = report.list();
  if (!listed.includes(refusal)) listed[Math.max(maxDiagnostics - 2, 0)] = refusal;
  return listed;
}

/** Keeps no error, and ends a diagnosis only when the tree has no more room. */
class UntilTreeIsFull extends Report {
  constructor(private readonly isTreeFull: () => boolean) {
    super(Infinity, false);
  }

  override get isFull(): boolean {
    return this.isTreeFull();
  }
}

/** The tokens of any text, mended so that they make a whole document, or else one more than `maxTokens`. */
function diagnosedTokens(text: string, settings: ParseSettings, report: Report, maxTokens: number): IToken[] {
  const repaired: RepairedToken[] = [];
  const isTreeFull = (): boolean => repaired.length > maxTokens;
  const onToken = (token: RepairedToken): void => {
    if (!isTreeFull()) repaired.push(token);
  };
  const onRestart = (): void => {
    repaired.length = 0;
  };
  diagnose(text, settings, report, { findsDuplicates: true, onToken, onRestart });
  // A diagnosis ends where its list is full, so the rest of the tokens take one that lists nothing.
  if (report.isFull) {
    onRestart();
    diagnose(text, settings, new UntilTreeIsFull(isTreeFull), { findsDuplicates: false, onToken, onRestart });
  }
  return repaired.map((token) => toChevrotainToken(token, text));
}
