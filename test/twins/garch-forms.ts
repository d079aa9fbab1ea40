// garch and egarch with regressors or a volatility in the mean, day by day and in the caller's units.

type Params = Record<string, number>;

interface Form {
  kind: string;
  delta?: number | 'estimate';
  start?: string;
  inMean?: 'sigma' | 'variance' | 'logVariance';
  regressors?: { mean?: string[]; variance?: string[] };
}

const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

function backcast(values: number[]): number {
  const weights = values.slice(0, 75).map((_, t) => 0.94 ** t);
  return total(weights.map((weight, t) => weight * values[t])) / total(weights);
}

/** For a backcast start-up, or with `inMean` for either. */
export function formPaths(
  model: Form,
  params: Params,
  returns: ArrayLike<number>,
  exogenous: Record<string, ArrayLike<number>>,
): { mean: number[]; sigma: number[] } {
  const y = Array.from(returns);
  const lags = (stem: string): number[] =>
    Object.keys(params).flatMap((name) => (new RegExp(`^${stem}\\d*$`).test(name) ? params[name] : []));
  const [ar, ma, beta] = ['ar', 'ma', 'beta'].map(lags);
  const [rising, falling] = ['Plus', 'Minus'].map((side) => lags(`alpha(${side})?`));
  const delta = params.delta ?? model.delta;
  const driven = (part: 'mean' | 'variance', t: number): number =>
    total(
      (model.regressors?.[part] ?? []).map(
        (name) => params[`${part}_${name}`] * (t > 0 ? exogenous[name][t - 1] : backcast(Array.from(exogenous[name]))),
      ),
    );
  const premium = (sigma: number): number =>
    model.inMean ? params.inMean * { sigma, variance: sigma ** 2, logVariance: 2 * Math.log(sigma) }[model.inMean] : 0;

  /** `size` is the standard deviation before the sample. */
  function run(size: number): { mean: number[]; sigma: number[] } {
    const [mean, sigma, errors]: number[][] = [[], [], []];
    const mu = params.mu ?? 0;
    const resting = (mu + driven('mean', 0) + premium(size)) / (1 - total(ar));
    y.forEach((value, t) => {
      const omega = params.omega + driven('variance', t);
      if (model.kind === 'egarch') {
        const z = errors[t - 1] / sigma[t - 1];
        const news = t > 0 ? params.alpha * (Math.abs(z) - Math.sqrt(2 / Math.PI)) + params.gamma * z : 0;
        sigma[t] = Math.exp((omega + news) / 2) * (sigma[t - 1] ?? size) ** beta[0];
      } else {
        const shocks = rising.map((alpha, i) => {
          if (t <= i) return ((alpha + falling[i]) / 2) * size ** delta;
          return (errors[t - 1 - i] > 0 ? alpha : falling[i]) * Math.abs(errors[t - 1 - i]) ** delta;
        });
        const levels = beta.map((weight, j) => weight * (sigma[t - 1 - j] ?? size) ** delta);
        sigma[t] = (omega + total(shocks) + total(levels)) ** (1 / delta);
      }
      const past = [
        ...ar.map((phi, j) => phi * (y[t - 1 - j] ?? resting)),
        ...ma.map((psi, i) => psi * (errors[t - 1 - i] ?? 0)),
      ];
      mean[t] = mu + driven('mean', t) + premium(sigma[t]) + total(past);
      errors[t] = value - mean[t];
    });
    return { mean, sigma };
  }

  if (model.inMean) {
    const average = model.start === 'sample' ? (values: number[]) => total(values) / values.length : backcast;
    const centre = average(y);
    return run(Math.sqrt(average(y.map((value) => (value - centre) ** 2))));
  }
  const power = model.kind === 'egarch' ? 2 : delta;
  return run(backcast(run(1).mean.map((mean, t) => Math.abs(y[t] - mean) ** power)) ** (1 / power));
}
