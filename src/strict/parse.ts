import type { DocumentCstNode } from '../../generated/cst.js';
import type { RepairedToken } from '../diagnose/checker.js';
import { diagnose } from '../diagnose/diagnose.js';
import { Report } from '../diagnose/report.js';
import { Reader } from '../stream/reader.js';
import { checkInput, decodeInput } from '../text/encoding.js';
import { type Diagnostic, errorAt, ParseError } from '../text/errors.js';
import { limitError } from '../text/limits.js';
import { Places, START } from '../text/places.js';
import { revive } from '../text/revive.js';
import { forgetLastMatch } from '../text/strings.js';
import type { Input, Value } from '../text/value.js';
import { buildTree, findTokenPastBudget, TREE_BUDGET, toChevrotainToken, tokenize } from '../tree/tree.js';
import { TreeReader } from '../tree/tree-value.js';
import { parseText } from '../trusted/parse-trusted.js';
import { parseFolding } from './folding-parser.js';
import { applySchema, type StandardSchema } from './schema.js';
import { type ParseOptions, type ParseSettings, parseSettings } from './settings.js';

/** What {@link parseCst} returns. */
export interface CstResult {
  /** The tree. It has no children if the input could not be decoded or is past the tree's budget. */
  cst: DocumentCstNode;
  /** The decoded text, which the offsets in the tree and the diagnostics index. */
  text: string;
  /** What {@link validate} would return. */
  diagnostics: Diagnostic[];
}

/** A longer text is checked before anything is built, so that refusing it costs no memory. */
const LONGEST_TEXT_FOR_THE_GRAMMAR = 4 * 2 ** 20;

/**
 * Parses untrusted input and checks the value against a schema.
 *
 * @returns The schema's output.
 * @throws {@link ParseError} at the first mistake, or with all the schema's issues.
 */
export function parse<Output>(input: Input, options: ParseOptions & Record<'schema', StandardSchema<Output>>): Output;
/**
 * Parses untrusted input strictly.
 *
 * @throws {@link ParseError} at the first mistake.
 * @example
 * parse("{id: 9007199254740993, name: 'Honey'}"); // => { id: 9007199254740993n, name: 'Honey' }
 */
export function parse<T = Value>(input: Input, options?: ParseOptions): T;
export function parse(input: Input, options?: ParseOptions): unknown {
  const settings = parseSettings(options);
  const report = new Report(1);
  const { text, value } = check(input, settings, report, false);
  if (report.hasErrors) throw new ParseError(report.list()[0]);

  const { output, errors } = finish(text, value, settings);
  if (errors.length > 0) throw new ParseError(errors[0], errors.slice(1, settings.maxDiagnostics));
  return output;
}

/**
 * Lists every mistake in the input, one diagnostic each. It never throws on bad input.
 *
 * @example
 * validate('[1 2 3]').map(({ code, column }) => `${code} at ${column}`); // => ['missing-comma at 4', 'missing-comma at 6']
 */
export function validate(input: Input, options?: ParseOptions): Diagnostic[] {
  const settings = parseSettings(options);
  const report = new Report(settings.maxDiagnostics);
  const { text, value } = check(input, settings, report, true);
  return listWithSchemaIssues(report, text, value, settings);
}

/**
 * Gives the concrete syntax tree, with the place of every token and node. Broken input gets a whole tree too, in which
 * each token that recovery made up or reinterpreted has `isInsertedInRecovery` set.
 *
 * @example
 * const { cst, diagnostics } = parseCst('a: 1, b: 2');
 * console.log(cst.children.fragment?.[0].children.member.length, diagnostics); // 2 []
 */
export function parseCst(input: Input, options?: ParseOptions): CstResult {
  const settings = parseSettings(options);
  const report = new Report(settings.maxDiagnostics);
  const text = readText(input, settings, report);
  const value = report.hasErrors ? undefined : readByGrammar(text, settings, true);
  const tokens = value === undefined ? undefined : tokenize(text);
  let cst: DocumentCstNode | undefined;
  if (tokens && !findTokenPastBudget(tokens)) cst = buildTree(tokens, text);
  else if (!report.hasErrors) cst = recoverTree(text, settings, report);
  forgetLastMatch();
  const diagnostics = listWithSchemaIssues(report, text, value, settings);
  return { cst: cst ?? { name: 'document', children: {} }, text, diagnostics };
}

function readText(input: Input, settings: ParseSettings, report: Report): string {
  checkInput(input);
  if (input.length > settings.maxLength) {
    report.add(limitError('maxLength', settings.maxLength, START, 0));
    return typeof input === 'string' ? input : '';
  }
  const { text, error } = decodeInput(input, settings.encoding);
  if (error) report.add(error);
  return text;
}

/** Text that the grammar accepts gets its value from the tree. Any other is diagnosed, and may prove valid. */
function check(
  input: Input,
  settings: ParseSettings,
  report: Report,
  findsDuplicates: boolean,
): { text: string; value?: Value } {
  const text = readText(input, settings, report);
  if (report.hasErrors) return { text };
  const value = text.length > LONGEST_TEXT_FOR_THE_GRAMMAR ? undefined : readByGrammar(text, settings, findsDuplicates);
  if (value === undefined) diagnose(text, settings, report, { findsDuplicates });
  forgetLastMatch();
  return { text, value };
}

/** The value of a text about which there is nothing to report. */
function readByGrammar(text: string, settings: ParseSettings, warns: boolean): Value | undefined {
  const reader = new TreeReader(settings, warns || settings.refuseDuplicates);
  const value = parseFolding(text, reader, settings.maxDepth);
  return reader.hasFault ? undefined : value;
}

function recoverTree(text: string, settings: ParseSettings, report: Report): DocumentCstNode | undefined {
  const repaired: RepairedToken[] = [];
  const onToken = (token: RepairedToken): void => {
    if (repaired.length <= TREE_BUDGET.tokens) repaired.push(token);
  };
  diagnose(text, settings, report, { findsDuplicates: true, onToken });
  const tokens = repaired.map((token) => toChevrotainToken(token, text));
  const excess = findTokenPastBudget(tokens);
  if (!excess) return buildTree(tokens, text);
  const budget = `A tree holds at most ${TREE_BUDGET.depth} levels and ${TREE_BUDGET.tokens} tokens`;
  const message = `${budget}: use parse, validate or a Reader, which take more`;
  report.add(errorAt(new Places(text).at(excess.startOffset), excess.image.length, 'tree-budget', message));
  return undefined;
}

function listWithSchemaIssues(
  report: Report,
  text: string,
  value: Value | undefined,
  settings: ParseSettings,
): Diagnostic[] {
  if (settings.schema && !report.hasErrors) report.addAll(finish(text, value, settings).errors);
  return report.list();
}

/** Applies the reviver and the schema to the value of a valid text. */
function finish(text: string, known: Value | undefined, settings: ParseSettings): ReturnType<typeof applySchema> {
  const value = known === undefined ? valueOfValidText(text, settings) : known;
  const revived = settings.reviver ? revive(value, settings.reviver) : value;
  return settings.schema ? applySchema(settings.schema, revived, text) : { output: revived, errors: [] };
}

/** Once a text is known to be valid it can be trusted. Only nesting too deep for the stack needs the reader. */
function valueOfValidText(text: string, { integers }: ParseSettings): Value {
  try {
    return parseText(text, integers);
  } catch {
    const unlimited = { maxDepth: Infinity, maxLength: Infinity, maxIntegerDigits: Infinity };
    return new Reader(text, { integers, ...unlimited }).parseSubtree();
  }
}
