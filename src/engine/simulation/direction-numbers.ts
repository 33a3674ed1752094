import { randomStream } from "./random";

/** A Sobol dimension has one direction number for each bit of the point's index. */
export const INDEX_BITS = 24;

/** The leading dimensions carry most of the variance, so their starting numbers are chosen with care. */
const CHOSEN_DIMENSIONS = 24;
const LEADING_DIMENSIONS = 8;
const CANDIDATES = 12;
const NET_SIZES = [6, 8, 11];

const directions: Int32Array[] = [Int32Array.from({ length: INDEX_BITS }, (_, bit) => 1 << (31 - bit))];
let polynomial = 1;

/** The direction numbers of one dimension, as 32-bit binary fractions. Generated on first use. */
export function directionNumbers(dimension: number): Int32Array {
  while (directions.length <= dimension) {
    do polynomial += 2;
    while (!isPrimitive(polynomial));
    directions.push(bestCandidate(directions.length));
  }
  return directions[dimension];
}

function degreeOf(bits: number): number {
  return 31 - Math.clz32(bits);
}

/** Over GF(2), a polynomial of degree d is primitive when x has order 2^d − 1 modulo it. */
export function isPrimitive(candidate: number): boolean {
  const degree = degreeOf(candidate);
  const order = 2 ** degree - 1;
  const times = (left: number, right: number): number => {
    let product = 0;
    for (let bit = degree; bit >= 0; bit--) {
      product <<= 1;
      if ((right >> bit) & 1) product ^= left;
      if (product >> degree) product ^= candidate;
    }
    return product;
  };
  const xToThe = (exponent: number): number => {
    let power = 1;
    for (let bit = degreeOf(exponent); bit >= 0; bit--) {
      power = times(power, power);
      if ((exponent >> bit) & 1) power = times(power, 2);
    }
    return power;
  };
  if (xToThe(order) !== 1) return false;
  for (let divisor = 1; divisor * divisor <= order; divisor += 2) {
    if (order % divisor !== 0 || order === 1) continue;
    if (xToThe(divisor) === 1 || (divisor > 1 && xToThe(order / divisor) === 1)) return false;
  }
  return true;
}

function bestCandidate(dimension: number): Int32Array {
  const random = randomStream(`direction numbers ${dimension}`).int32;
  if (dimension >= CHOSEN_DIMENSIONS) return randomCandidate(random);
  const leading = directions.slice(0, LEADING_DIMENSIONS).map(digitRows);
  let best = { numbers: directions[0], defect: Infinity };
  for (let attempt = 0; attempt < CANDIDATES; attempt++) {
    const numbers = randomCandidate(random);
    const rows = digitRows(numbers);
    let defect = 0;
    leading.forEach((other, index) => {
      for (const size of NET_SIZES) defect += 2 ** netQuality(rows, other, size) / (index + 1);
    });
    if (defect < best.defect) best = { numbers, defect };
  }
  return best.numbers;
}

/** Random odd starting numbers, continued by the current polynomial's recurrence. */
function randomCandidate(random: () => number): Int32Array {
  const degree = degreeOf(polynomial);
  const numbers = new Int32Array(INDEX_BITS);
  for (let bit = 0; bit < INDEX_BITS; bit++) {
    if (bit < degree) {
      numbers[bit] = (random() | 1) << (31 - bit);
      continue;
    }
    numbers[bit] = numbers[bit - degree] >>> degree;
    for (let back = 1; back <= degree; back++) {
      if ((polynomial >> (degree - back)) & 1) numbers[bit] ^= numbers[bit - back];
    }
  }
  return numbers;
}

/** Row r holds the index bits on which the point's r-th binary digit depends. */
function digitRows(numbers: Int32Array): number[] {
  return Array.from({ length: Math.max(...NET_SIZES) }, (_, digit) =>
    numbers.reduce((row, number, bit) => row | (((number >>> (31 - digit)) & 1) << bit), 0),
  );
}

/** The t of the (t, size, 2)-net that two dimensions form; 0 is perfectly even. */
function netQuality(first: number[], second: number[], size: number): number {
  const mask = 2 ** size - 1;
  const basis = new Int32Array(size);
  let strength = size;
  for (let taken = 1; taken < strength; taken++) {
    basis.fill(0);
    for (let rank = 0; rank < strength; rank++) {
      let row = (rank < taken ? first[rank] : second[rank - taken]) & mask;
      while (row !== 0 && basis[degreeOf(row)] !== 0) row ^= basis[degreeOf(row)];
      if (row === 0) strength = rank;
      else basis[degreeOf(row)] = row;
    }
  }
  return size - strength;
}
