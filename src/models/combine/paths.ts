import type { Engine, HorizonRequest, SimulatedPaths } from '../../contract/engine.js';
import type { AnyModel, InnovationSource } from '../../contract/results.js';
import { pathsOf } from '../../estimation/horizon.js';
import { sum } from '../../numeric/linear.js';
import { Random } from '../../numeric/random.js';

/** Each path is that of one model, drawn by its weight: its mean weight, where the levels' differ. */
export function mixedPaths(
  { members, weights }: { members: { model: AnyModel; filter: unknown }[]; weights: number[][] },
  source: InnovationSource,
  request: HorizonRequest,
  engineOf: (model: AnyModel) => Engine,
): SimulatedPaths {
  const { horizon, paths } = request;
  const random = new Random(request.seed);
  const bounds = members.map((_, k) => sum(weights.map((list) => sum(list.slice(0, k)))) / weights.length);
  const places = members.map((): number[] => []);
  for (let path = 0; path < paths; path++) {
    const draw = random.uniform();
    places[bounds.findLastIndex((bound) => bound <= draw)].push(path);
  }
  const [totals, returns] = [new Float64Array(paths), new Float64Array(paths * horizon)];
  members.forEach(({ model, filter }, k) => {
    const share = { ...request, paths: Math.max(1, places[k].length), seed: random.index(2 ** 32), keepsDays: true };
    const own = pathsOf(engineOf(model), model, filter, source.members?.[k] ?? {}, share);
    places[k].forEach((path, i) => {
      totals[path] = own.totals[i];
      returns.set(own.returns?.subarray(i * horizon, (i + 1) * horizon) ?? [], path * horizon);
    });
  });
  return { totals, returns };
}
