// quantail/slim: the names of the main entry and quantail/io, with nothing made known in advance.
//
// A model becomes known when its function is called. `combine` also brings garch, hybrid and ewma. `recommended` brings
// those, pooled and combine. `dcc` brings garch. The portfolio functions always bring the models of `recommended`.
//
// All entries share one kernel, one QuantailError and one list of known models. So once a program loads quantail or
// quantail/batch, every model is known here too, and once it loads quantail/io, the readers here take workbooks.

export * from './io/public.js';
export * from './public.js';
