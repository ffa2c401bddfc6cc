// A grammar that has nothing to do with Struple. Draw it: struple diagrams calculator --grammar calculator.js
import { CstParser, createToken } from 'chevrotain';

const Decimal = createToken({ name: 'Decimal', pattern: /\d+(?:\.\d+)?/ });
const Operator = createToken({ name: 'Operator', pattern: /[-+*/]/ });
const Open = createToken({ name: 'Open', pattern: '(' });
const Close = createToken({ name: 'Close', pattern: ')' });

export default class Calculator extends CstParser {
  constructor() {
    super([Decimal, Operator, Open, Close]);
    this.RULE('expression', () => {
      this.AT_LEAST_ONE_SEP({ SEP: Operator, DEF: () => this.SUBRULE(this.operand) });
    });
    this.RULE('operand', () => {
      this.OR([
        { ALT: () => this.CONSUME(Decimal) },
        {
          ALT: () => {
            this.CONSUME(Open);
            this.SUBRULE(this.expression);
            this.CONSUME(Close);
          },
        },
      ]);
    });
    this.performSelfAnalysis();
  }
}
