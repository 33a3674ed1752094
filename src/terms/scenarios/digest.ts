const figure = new Float64Array(1);
const figureWords = new Int32Array(figure.buffer);

/** A 64-bit hash that is fed numbers as they are: turning millions of them into text would cost more than valuing on them. */
export class Digest {
  private low = 0x243f6a88;
  private high = 0x13198a2e;

  addNumber(value: number): void {
    figure[0] = value;
    this.addWord(figureWords[0]);
    this.addWord(figureWords[1]);
  }

  addText(text: string): void {
    for (let at = 0; at < text.length; at++) this.addWord(text.charCodeAt(at));
    this.addWord(~text.length);
  }

  toString(): string {
    return [this.high, this.low].map((word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
  }

  /** Each half is mixed into the other, and every step can be undone, so no change of one word is ever lost. */
  private addWord(word: number): void {
    const low = Math.imul(this.low ^ word, 0x85ebca6b);
    const high = Math.imul(this.high + (low ^ (low >>> 15)), 0xc2b2ae35);
    this.high = high ^ (high >>> 13);
    this.low = (((low << 13) | (low >>> 19)) + this.high) | 0;
  }
}
