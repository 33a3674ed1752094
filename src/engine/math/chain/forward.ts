// The present value of each flow in each period, by carrying prices forward from one starting level.
import type { Work } from "../../work";
import { tabulate } from "../arrays";
import type { ValueFunction } from "./backward";
import { Move, type Chain } from "./chain";
import { edgesOf, kinksOf } from "./edges";
import { Mesh, ROW } from "./mesh";
import { reachOf } from "./reach";

const NODES_BETWEEN_PAUSES = 1000;
const { weights, otherNodes, otherWeights } = ROW;

/** By flow and period. Given the chain's value function, it uses the same weights, so its periods add up to that. */
export function* flowsByPeriod(
  chain: Chain,
  start: number,
  valued?: ValueFunction,
  refinement = 1,
): Work<number[][]> {
  const { width, growth, discounts } = chain;
  const meshOf = valued ? (period: number) => valued.meshOf(period) : meshesOf(chain, start, refinement);
  const totals = tabulate(width, () => growth.map(() => 0));
  const [move, leaving] = [new Move(width), new Float64Array(width)];
  // Today's price of one contract at each of these levels, as a period starts.
  let [levels, prices] = [[start], [1]];
  let nodes = 0;
  for (let period = 0; period < growth.length; period++) {
    const mesh = meshOf(period);
    const ends = mesh?.levels ?? levels.map((level) => level * growth[period]);
    const arriving = mesh ? spreadOver(mesh, levels, prices) : prices;
    [levels, prices] = [[], []];
    for (let node = 0; node < ends.length; node++) {
      const price = discounts[period] * arriving[node];
      if (price === 0) continue;
      chain.step(period, ends[node], move);
      for (let flow = 0; flow < width; flow++) totals[flow][period] += price * move.flows[flow];
      const { next, carry } = move;
      if (carry === 0) continue;
      if (chain.exit && valued?.leaves(period, next)) {
        chain.exit(period, next, leaving);
        for (let flow = 0; flow < width; flow++) totals[flow][period] += price * carry * leaving[flow];
      } else {
        levels.push(next);
        prices.push(price * carry);
      }
    }
    if ((nodes += ends.length) < NODES_BETWEEN_PAUSES) continue;
    nodes = 0;
    yield period / growth.length;
  }
  return totals;
}

function spreadOver(mesh: Mesh, levels: number[], prices: number[]): Float64Array {
  const arriving = new Float64Array(mesh.levels.length);
  for (let from = 0; from < levels.length; from++) {
    mesh.weigh(levels[from]);
    const { first, count, others } = ROW;
    const scale = prices[from] * ROW.scale;
    for (let node = 0; node < count; node++) arriving[first + node] += scale * weights[node];
    for (let other = 0; other < others; other++)
      arriving[otherNodes[other]] += prices[from] * otherWeights[other];
  }
  return arriving;
}

function meshesOf(chain: Chain, start: number, refinement: number): (period: number) => Mesh | undefined {
  const { growth, deviations } = chain;
  const reach = reachOf(chain, [start, start]);
  const firstRandom = deviations.findIndex((deviation) => deviation > 0);
  const kinks: number[][] = [];
  for (let period = growth.length - 1; firstRandom >= 0 && period >= firstRandom; period--)
    kinks[period] = kinksOf(chain, period, kinks[period + 1] ?? []);
  return (period) => {
    if (deviations[period] === 0) return undefined;
    const edges = edgesOf(
      chain,
      period,
      kinks[period],
      { kinks: kinks[period + 1] ?? [], cuts: [] },
      reach[period],
      refinement,
    );
    const mesh = new Mesh(growth[period], deviations[period]);
    for (let panel = 1; panel < edges.panels.length; panel++)
      mesh.addPanel(edges.panels[panel - 1], edges.panels[panel]);
    mesh.close(edges, reach[period][1]);
    return mesh;
  };
}
