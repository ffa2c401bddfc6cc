// The lines that join the boxes.

/** The radius of a bend. */
export const BEND = 10;
/** Above and below, between a part and the next rail. */
export const CLEARANCE = 8;

type Point = [x: number, y: number];

/** A rail through points that are level or upright to each other, with each corner rounded. */
export function rail(...points: Point[]): string {
  const steps = points.slice(1).map(([x, y], index) => {
    const next = points[index + 2];
    if (!next) return `L${x} ${y}`;
    const near = ([toX, toY]: Point): string => `${x + BEND * Math.sign(toX - x)} ${y + BEND * Math.sign(toY - y)}`;
    return `L${near(points[index])}Q${x} ${y} ${near(next)}`;
  });
  return `<path d="M${points[0].join(' ')}${steps.join('')}"/>\n`;
}

export const largest = (numbers: number[]): number => numbers.reduce((most, one) => Math.max(most, one), 0);
