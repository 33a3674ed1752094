// A moving sum over the last years of a chunk's rows.

/** Where a year's row enters the window, and where the row that leaves it starts. */
export interface WindowMove {
  entering: number;
  leaving: number;
  /** 0 until the window is full, and then 1: a weight in place of a branch. */
  leaves: number;
  /** In the window after the move. */
  years: number;
}

export function windowMove(year: number, window: number, count: number): WindowMove {
  return {
    entering: year * count,
    leaving: Math.max(year - window, 0) * count,
    leaves: year >= window ? 1 : 0,
    years: Math.min(year + 1, window),
  };
}
