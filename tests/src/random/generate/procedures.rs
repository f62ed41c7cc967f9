//! Random programs with definitions, and their calls. Locals and globals share a few names.

use super::super::style::pick;
use super::extended::{Array, LENGTH};
use super::{COUNTERS, Generator};
use crate::ast::{Declared, Expr, Kind, Procedure, Program, Role, Stmt, statements};

/// The first parameter of a recursive procedure. Nothing assigns it, and each call lowers it.
const FUEL: &str = "d";
const ARRAY_PARAMETER: &str = "v";
const ARRAY_RESULT: &str = "w";

impl Generator<'_> {
    pub(super) fn extended_program(&mut self) -> Program {
        let (mut declared, mut body, mut input_arrays) = (Declared::new(), Vec::new(), Vec::new());
        if self.shape.arrays && self.rng.u8(..3) != 0 {
            self.global_arrays(&mut declared, &mut body, &mut input_arrays);
        }
        let budget = self.budget;
        let procedures = if self.shape.procedures { self.procedures() } else { Vec::new() };
        if !procedures.is_empty() {
            declared.extend(self.some_names(0..=2).into_iter().map(|name| (name, None)));
        }

        self.budget = budget.saturating_sub(procedures.len()).max(2);
        let mut main = self.structured();
        // Most procedures are called.
        for procedure in procedures.iter().rev() {
            let calls = |stmt: &&Stmt| stmt.callees().contains(&&*procedure.name);
            if !main.statements().iter().any(calls) && self.rng.u8(..5) != 0 {
                let place = self.rng.usize(..=main.body.len());
                main.body.insert(place, self.use_of(procedure));
            }
        }
        body.append(&mut main.body);
        self.annotate(Role::Post, &mut body);
        self.annotate(Role::Pre, &mut body);
        for procedure in procedures {
            let place = if self.rng.u8(..5) == 0 { self.rng.usize(..=body.len()) } else { 0 };
            body.insert(place, Stmt::Define(Box::new(procedure)));
        }
        if !input_arrays.is_empty() {
            main.inputs.get_or_insert_default().extend(input_arrays);
        }
        if let Some(outputs) = &mut main.outputs {
            let shown = self.arrays.iter().filter(|_| self.rng.bool());
            outputs.extend(shown.map(|array| array.name.to_owned()));
        }
        Program { declared, body, ..main }
    }

    /// Each is declared, set from a literal, an input, or none of these.
    fn global_arrays(
        &mut self,
        declared: &mut Declared,
        body: &mut Vec<Stmt>,
        inputs: &mut Vec<String>,
    ) {
        for (name, rank) in [("p", 1), ("q", 1), ("m", 2)].into_iter().take(self.rng.usize(1..=3)) {
            let (origin, owned) = (self.rng.u8(..7), name.to_owned());
            let array = Array { name, rank, is_bounded: origin < 5 };
            match origin {
                0 | 1 if rank == 1 => drop(declared.insert(owned, Some(LENGTH))),
                2 if rank == 1 => {
                    body.push(Stmt::Assign(self.name().to_owned(), self.element_of(array)));
                    inputs.push(owned);
                }
                0..5 => body.push(Stmt::Assign(owned, self.literal(rank))),
                _ => body.push(Stmt::Store(vec![self.element_of(array)], vec![self.leaf()])),
            }
            self.arrays.push(array);
        }
    }

    /// Each calls those before it. The recursive ones come last, and call each other too.
    fn procedures(&mut self) -> Vec<Procedure> {
        let count = pick(self.rng, &[0, 1, 1, 2, 2, 3]);
        let plain =
            if self.shape.recursion && self.rng.bool() { self.rng.usize(..=count) } else { count };
        let names = ["step", "h", "go"].into_iter().take(count).enumerate();
        let mut all: Vec<_> = names.map(|(at, name)| self.header(name, at >= plain)).collect();
        let recursive = all[plain..].to_vec();
        for (index, procedure) in all.iter_mut().enumerate() {
            self.define(procedure, if index < plain { &[] } else { &recursive });
            if index < plain {
                self.callable.push(procedure.clone());
            }
        }
        self.callable = all.clone();
        all
    }

    fn header(&mut self, name: &str, is_recursive: bool) -> Procedure {
        use Kind::{Function, Plain, Textbook, WithResults};
        let kind = pick(self.rng, &[Textbook, Plain, WithResults, Function, Function]);
        let has_results = matches!(kind, Textbook | WithResults);
        let mut parameters = self.some_names(if has_results { 1..=3 } else { 0..=2 });
        let least = usize::from(kind == WithResults);
        let count = if has_results { self.rng.usize(least..=parameters.len().min(2)) } else { 0 };
        let mut results = parameters.split_off(parameters.len() - count);
        if is_recursive {
            parameters.insert(0, FUEL.to_owned());
        }
        if !self.arrays.is_empty() && self.rng.u8(..3) == 0 {
            parameters.push(ARRAY_PARAMETER.to_owned());
        }
        if !self.arrays.is_empty() && has_results && self.rng.u8(..6) == 0 {
            results.push(ARRAY_RESULT.to_owned());
        }
        let (name, declared) = (name.to_owned(), Declared::new());
        Procedure { kind, name, parameters, results, declared, body: Vec::new() }
    }

    fn define(&mut self, procedure: &mut Procedure, recursive: &[Procedure]) {
        let globals = self.arrays.len();
        (self.is_in_procedure, self.returns_value) = (true, procedure.kind == Kind::Function);
        let mut body = Vec::new();
        for name in [ARRAY_PARAMETER, ARRAY_RESULT] {
            if procedure.own_names().any(|it| it == name) {
                let array = Array { name, rank: 1, is_bounded: name == ARRAY_PARAMETER };
                body.push(Stmt::Store(vec![self.element_of(array)], vec![self.leaf()]));
                self.arrays.push(array);
            }
        }
        if globals > 0 && self.rng.u8(..8) == 0 {
            procedure.declared.insert("s".to_owned(), Some(LENGTH));
            self.arrays.push(Array { name: "s", rank: 1, is_bounded: true });
        }
        self.budget = self.rng.usize(1..=self.shape.max_statements.div_ceil(3));
        while self.budget > 0 {
            self.statement(0, &mut body);
        }
        for _ in 0..if recursive.is_empty() { 0 } else { pick(self.rng, &[1, 1, 2]) } {
            let call = self.recursive_call(recursive);
            body.insert(self.rng.usize(..=body.len()), call);
        }
        for result in procedure.results.iter().filter(|name| *name != ARRAY_RESULT) {
            if self.rng.bool() {
                body.push(Stmt::Assign(result.clone(), self.expr(2)));
            }
        }
        if self.returns_value && self.rng.u8(..8) != 0 {
            body.push(Stmt::Return(Some(self.expr(2))));
        }
        self.annotate(Role::Post, &mut body);
        self.annotate(Role::Pre, &mut body);

        // A global counter would be reset under the caller's loop.
        let assigned = Vec::from_iter(statements(&body).into_iter().flat_map(Stmt::targets));
        let counters = COUNTERS.map(str::to_owned).into_iter().filter(|it| assigned.contains(it));
        let needs_counters = matches!(procedure.kind, Kind::Textbook | Kind::Plain);
        for name in counters.filter(|_| needs_counters).chain(self.some_names(0..=1)) {
            if procedure.own_names().all(|it| *it != name) {
                procedure.declared.insert(name, None);
            }
        }
        procedure.body = body;

        // Expressions recur from one body to the next, unless they have a local array.
        let locals = self.arrays.split_off(globals);
        self.pool.retain(|expr| locals.iter().all(|array| !expr.mentions(array.name)));
        (self.is_in_procedure, self.returns_value) = (false, true);
    }

    fn recursive_call(&mut self, recursive: &[Procedure]) -> Stmt {
        let callee = &recursive[self.rng.usize(..recursive.len())];
        let mut arguments = self.arguments(callee);
        arguments[0] = Expr::binary("-", Expr::variable(FUEL), Expr::number(1));
        let has_fuel = Expr::binary(">", Expr::variable(FUEL), Expr::number(0));
        let (name, target) = (callee.name.clone(), self.name().to_owned());
        let call = match callee.kind {
            Kind::Function if self.shape.connectives && self.rng.u8(..4) == 0 => {
                let test = Expr::binary("<", Expr::Call(name, arguments), self.leaf());
                let then = vec![Stmt::Assign(target, self.leaf())];
                return Stmt::If(Expr::binary("and", has_fuel, test), then, Vec::new());
            }
            Kind::Function => {
                Stmt::Assign(target, Expr::binary("+", self.leaf(), Expr::Call(name, arguments)))
            }
            _ => Stmt::Call(name, arguments, self.results(callee)),
        };
        Stmt::If(has_fuel, vec![call], Vec::new())
    }

    pub(super) fn call_statement(&mut self) -> Option<Stmt> {
        let callee = self.rng.choice(&self.callable)?.clone();
        Some(self.use_of(&callee))
    }

    fn use_of(&mut self, callee: &Procedure) -> Stmt {
        let (name, arguments) = (callee.name.clone(), self.arguments(callee));
        match callee.kind == Kind::Function && self.rng.u8(..4) != 0 {
            true => Stmt::Assign(self.name().to_owned(), Expr::Call(name, arguments)),
            false => Stmt::Call(name, arguments, self.results(callee)),
        }
    }

    pub(super) fn function_call(&mut self) -> Option<Expr> {
        let functions = Vec::from_iter(self.callable.iter().filter(|it| it.kind == Kind::Function));
        let callee = self.rng.choice(functions)?.clone();
        Some(Expr::Call(callee.name.clone(), self.arguments(&callee)))
    }

    fn arguments(&mut self, callee: &Procedure) -> Vec<Expr> {
        let argument = |parameter: &String| match parameter.as_str() {
            FUEL => Expr::number(self.rng.i32(0..=2)),
            ARRAY_PARAMETER => Expr::variable(self.row()),
            _ if self.rng.bool() => self.leaf(),
            _ => self.expr(1),
        };
        callee.parameters.iter().map(argument).collect()
    }

    fn results(&mut self, callee: &Procedure) -> Vec<String> {
        let result = |name: &String| if name == ARRAY_RESULT { self.row() } else { self.name() };
        callee.results.iter().map(result).map(str::to_owned).collect()
    }
}
