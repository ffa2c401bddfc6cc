import { generateCstDts, type Rule } from 'chevrotain';
import { withGroupBy } from '../../grammar/group-by.js';
import { productionOf } from './ebnf.js';

/** Chevrotain's declarations for the tree, with a comment on each for the reference. */
export function emitCstTypes(rules: Rule[]): string {
  const byName = Object.fromEntries(rules.map((rule) => [rule.name, rule]));
  const ruleOf = (typeName: string): Rule => byName[typeName[0].toLowerCase() + typeName.slice(1)];
  const nodes = rules.map(({ name }) => `${name[0].toUpperCase()}${name.slice(1)}CstNode`);
  const declarations = withGroupBy(() => generateCstDts(byName, { includeVisitorInterface: false }))
    .replace(' ICstVisitor,', '')
    .replace(/^export interface (\w+)CstNode/gm, (line, name) => `/** \`${productionOf(ruleOf(name))}\` */\n${line}`)
    .replace(
      /^export type (\w+)CstChildren/gm,
      (line, name) => `/** The children of a {@link ${name}CstNode}. */\n${line}`,
    )
    .replace(/^ {2}(\w+)\??:.*/gm, (line, name) => `  /** ${describeField(name)} */\n${line}`)
    .replace(/\((\w+)\)\[\]/g, '$1[]');
  return `${declarations}\n/** Any node of the tree. */\nexport type TreeNode = ${nodes.join(' | ')};\n`;
}

function describeField(name: string): string {
  if (name === 'name') return "The rule's name.";
  if (name === 'children') return 'The nodes and tokens inside, by name.';
  return `Each \`${name}\` ${/^[A-Z]/.test(name) ? 'token' : 'node'}, in order.`;
}
