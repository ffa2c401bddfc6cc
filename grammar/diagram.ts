/** The railroad diagram of one rule or token. */
export interface Diagram {
  /** Such as `'object'` or `'string'`. */
  name: string;
  /** White space may stand between the parts of a rule, and not inside a token. */
  kind: 'rule' | 'token';
  /** The names of the diagrams that it links to, each as `NAME.svg`. */
  references: string[];
  /** A standalone SVG document, with no script and no outside resource. */
  svg: string;
}
