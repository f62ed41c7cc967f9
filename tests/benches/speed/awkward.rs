//! Programs of the kind that generators write, on which a careless analysis or pass is quadratic.

/// A name, and what writes a program of about that many lines.
pub(crate) type Awkward = (&'static str, fn(usize) -> String);

pub(crate) const ALL: [Awkward; 28] = [
    ("state-machine", state_machine),
    ("shift-register", shift_register),
    ("twin-chains", twin_chains),
    ("long-sink", long_sink),
    ("constant-chain", constant_chain),
    ("copy-chain", copy_chain),
    ("faint-chain", faint_chain),
    ("constant-tests", constant_tests),
    ("one-expression", one_expression),
    ("far-repeats", far_repeats),
    ("deep-loops", deep_loops),
    ("else-if-chains", else_if_chains),
    ("many-breaks", many_breaks),
    ("many-loops", many_loops),
    ("maybe-unset", maybe_unset),
    ("near-names", near_names),
    ("array-stores", array_stores),
    ("call-chain", call_chain),
    ("call-ring", call_ring),
    ("shared-globals", shared_globals),
    ("pure-chain", pure_chain),
    ("one-callee", one_callee),
    ("many-arrays", many_arrays),
    ("many-returns", many_returns),
    ("all-ignored", all_ignored),
    ("return-ladder", return_ladder),
    ("call-web", call_web),
    ("hash-rounds", hash_rounds),
];

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|at| line(at) + "\n").collect()
}

fn names(prefix: &str, count: usize) -> String {
    Vec::from_iter((0..count).map(|at| format!("{prefix}{at}"))).join(", ")
}

/// A constant dies one variable further in each sweep of the loop.
fn state_machine(size: usize) -> String {
    let k = size / 2;
    let flags = lines(k + 1, |i| format!("f{i} := {};", usize::from(i == k)));
    let step = |i| format!("  if f{0} = 1 then {{ f{0} := 0; f{i} := 1; s := s + 2 }};", i + 1);
    format!("in n; out s;\ns := 0;\n{flags}while n > 0 do {{\n{}  n := n - 1\n}}\n", lines(k, step))
}

fn shift_register(size: usize) -> String {
    let k = size / 2;
    let start = lines(k + 1, |i| format!("v{i} := 0;"));
    let shifts = lines(k, |i| format!("  v{i} := v{};", i + 1));
    format!("in n; out v0;\n{start}while n > 0 do {{\n{shifts}  v{k} := n;\n  n := n - 1\n}}\n")
}

/// Each link that is shared makes the next one redundant.
fn twin_chains(size: usize) -> String {
    let chain = |x: &str| {
        let links = lines(size / 2, |i| format!("{x}{0} := {x}{i} * a; print {x}{0};", i + 1));
        format!("{x}0 := b;\n{links}")
    };
    format!("in a, b; out;\n{}{}", chain("x"), chain("y"))
}

fn long_sink(size: usize) -> String {
    let k = size / 3;
    let (first, past) =
        (lines(k, |i| format!("x{i} := a + {i};")), lines(k, |_| "print b;".into()));
    let uses = lines(k, |i| format!("  print x{i};"));
    format!("in a, b; out;\n{first}{past}if b > 0 then {{\n{uses}}}\n")
}

fn constant_chain(size: usize) -> String {
    let links = lines(size, |i| format!("c{} := c{i} + 1;", i + 1));
    format!("out c{size};\nc0 := 1;\n{links}")
}

fn copy_chain(size: usize) -> String {
    let links = lines(size, |i| format!("c{0} := c{i}; print c{0};", i + 1));
    format!("in c0; out c{size};\n{links}")
}

fn faint_chain(size: usize) -> String {
    let links = lines(size, |i| format!("  d{i} := d{} + n;", i + 1));
    format!("out n;\nwhile n > 0 do {{\n{links}  n := n - 1\n}}\n")
}

/// Each test is decided by the branch before it.
fn constant_tests(size: usize) -> String {
    let test = |i| format!("if k{i} = 1 then {{ k{0} := 1 }} else {{ k{0} := a }};", i + 1);
    format!("in a; out k{size};\nk0 := 1;\n{}", lines(size, test))
}

fn one_expression(size: usize) -> String {
    let uses = lines(size, |i| format!("if c > {i} then {{ print a + b }} else {{ s := a + b }};"));
    format!("in a, b, c, s; out s;\n{uses}")
}

fn far_repeats(size: usize) -> String {
    let k = size / 3;
    let prints = lines(k, |i| format!("print a * {};", i + 2));
    let between = lines(k, |i| format!("if c > {i} then {{ c := c - 1 }};"));
    format!("in a, c; out c;\n{prints}{between}{prints}")
}

fn deep_loops(size: usize) -> String {
    const DEPTH: usize = 200;
    let open = lines(DEPTH, |i| format!("i{i} := 0;\nwhile i{i} < n do {{\ns{i} := s{i} + i{i};"));
    let close = lines(DEPTH, |i| format!("i{0} := i{0} + 1\n}};", DEPTH - 1 - i));
    let sums = names("s", DEPTH);
    format!("in n, {sums}; out {sums};\n{}", (open + &close).repeat(size / DEPTH / 5))
}

fn else_if_chains(size: usize) -> String {
    let arms = lines(500, |i| format!("if s = {i} then {{ s := s + a; r{i} := s }} else"));
    let results = names("r", 500);
    let chains = format!("{arms}{{ s := 0 }};\nprint {};\n", results.replace(',', " +"));
    format!("in a, s, {results}; out s;\n{}", chains.repeat(size / 500))
}

fn many_breaks(size: usize) -> String {
    let k = size / 2;
    let steps = lines(k, |i| format!("  v{i} := v{i} + n;\n  if v{i} > m then {{ break }};"));
    format!("in n, m, {0};\nout {0};\nwhile n > 0 do {{\n{steps}  n := n - 1\n}}\n", names("v", k))
}

fn many_loops(size: usize) -> String {
    let sum =
        |i| format!("i{i} := 0;\nwhile i{i} < n do {{\n  s += i{i} * (a + b);\n  i{i}++\n}};");
    format!("in n, a, b, s; out s;\n{}", lines(size / 5, sum))
}

fn maybe_unset(size: usize) -> String {
    let set = lines(size / 2, |i| format!("if a > {i} then {{ u{i} := a }};"));
    format!("in a; out;\n{set}{}", lines(size / 2, |i| format!("print u{i};")))
}

/// Thousands of names are never read, and thousands of similar ones never assigned.
fn near_names(size: usize) -> String {
    let word = |i: usize| String::from_iter(i.to_string().bytes().map(|it| char::from(it + 49)));
    let pair = |i| format!("total_{0} := a + {i};\nprint totel_{0};", word(i));
    format!("in a; out;\n{}", lines(size / 2, pair))
}

fn array_stores(size: usize) -> String {
    let stores = lines(size, |i| format!("  a[i + {}] := a[i + {i}] + b[i];", i + 1));
    format!("in n; out a;\ni := 0;\nwhile i < n do {{\n{stores}  i := i + 1\n}}\n")
}

/// A summary grows by one global with each caller.
fn call_chain(size: usize) -> String {
    let k = size / 4;
    let link = |i| format!("proc p{i}(x) {{\n  g{i} := x + g{i};\n  call p{}(g{i})\n}}", i + 1);
    format!("{}proc p{k}(x) {{ print x }}\ncall p0(n)\n", lines(k, link))
}

fn call_ring(size: usize) -> String {
    let k = size / 4;
    let link = |i| {
        let next = (i + 1) % k;
        format!("proc p{i}(x) {{\n  g{i} := x;\n  if x > 0 then {{ call p{next}(x - 1) }}\n}}")
    };
    format!("{}call p0(n)\n", lines(k, link))
}

fn shared_globals(size: usize) -> String {
    let k = size / 2;
    let updates = lines(k, |i| format!("  g{i} := g{i} + x;"));
    format!("proc all(x) {{\n{updates}}}\n{}", lines(k, |i| format!("call all(g{i});")))
}

/// The value of each function depends on one more global than that of the next.
fn pure_chain(size: usize) -> String {
    let k = size / 4;
    let link = |i| format!("func f{i}(x) {{\n  t := x + g{i};\n  return f{}(t)\n}}", i + 1);
    format!("{}func f{k}(x) {{ return x }}\nprint f0(n)\n", lines(k, link))
}

fn one_callee(size: usize) -> String {
    let updates = lines(50, |i| format!("  g{i} := g{i} + x;"));
    let call = |i| format!("if g{} > {i} then {{ call step(a + {i}) }};", i % 50);
    format!("proc step(x) {{\n{updates}}}\n{}", lines(size, call))
}

fn many_arrays(size: usize) -> String {
    let link = |i| format!("a{0} := a{i};\na{0}[n] := a{i}[n + 1] + len(a{i});", i + 1);
    format!("in n, a0; out a{0};\n{1}", size / 2, lines(size / 2, link))
}

fn many_returns(size: usize) -> String {
    let exit = |i| format!("  t{0} := t{i} + x;\n  if t{0} > g{i} then {{ return t{0} }};", i + 1);
    format!("func f(x, t0) {{\n{}  return 0\n}}\nprint f(a, b)\n", lines(size / 2, exit))
}

fn all_ignored(size: usize) -> String {
    let line = |i| format!("w{i} := a + b; // while-ls: ignore dead-assignment");
    format!("in a, b; out;\n{}print a\n", lines(size, line))
}

fn return_ladder(size: usize) -> String {
    let rungs = lines(size, |i| format!("  if v < {} then {{ return {i} }};", 3 * i));
    format!("in x; out r;\nfunc f(v) {{\n{rungs}  return 0\n}}\nr := f(x)\n")
}

/// A generated parser: one cycle of calls, with a counter for each procedure.
fn call_web(size: usize) -> String {
    let k = size / 6;
    let procedure = |i| {
        let (far, next) = ((i * i * 7 + 3) % k, (i + 1) % k);
        let calls =
            format!("if d = {i} then {{ call p{far}(d + 1) }}\n  else {{ call p{next}(d) }}");
        format!("proc p{i}(d) {{\n  hits{i} := hits{i} + 1;\n  {calls};\n  print hits{i}\n}}")
    };
    format!("in n; out n;\n{}call p0(n)\n", lines(k, procedure))
}

fn hash_rounds(size: usize) -> String {
    let round = |i| {
        let mix = format!("t := (a * 33 + b * c + w[{}] + {}) % 65521", i % 16, 7919 * i);
        format!("{mix};\na := d;\nd := c;\nc := b;\nb := b + t;")
    };
    format!("in a, b, c, d, w; out a, b, c, d;\n{}", lines(size / 5, round))
}
