const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const show = (value) => String(JSON.stringify(value)).slice(0, 200);

/** What `expected` has and `actual` lacks or has otherwise, a line each. New fields are no loss. */
export function losses(actual, expected, tolerance, path = '') {
  const bothLists = Array.isArray(expected) && Array.isArray(actual) && actual.length === expected.length;
  if (bothLists || (isRecord(expected) && isRecord(actual))) {
    if (actual.threw) return [`${path} threw ${actual.threw}`];
    return Object.keys(expected).flatMap((key) => losses(actual[key], expected[key], tolerance, `${path}/${key}`));
  }
  if (typeof expected === 'number' && typeof actual === 'number') {
    const { relative, absolute, pValue } = tolerance;
    const isCount = /\/(length|n|offset|start|window|hits|tau|status)$/.test(path);
    const allowed = Math.max(/pValue$/i.test(path) ? pValue : absolute, relative * Math.abs(expected));
    if (Math.abs(actual - expected) <= (isCount ? 0 : allowed)) return [];
  }
  return actual === expected ? [] : [`${path} was ${show(expected)}, and is ${show(actual)}`];
}
