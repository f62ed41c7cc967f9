//! The slips that a pass might make: code moved too far, a law that nearly holds, a bound off by one.

use fastrand::Rng;
use while_ls_tests::ast::{Expr, Program, Stmt};

pub(crate) struct Mutator<'a> {
    rng: &'a mut Rng,
    numbers: Vec<String>,
    arrays: Vec<String>,
}

impl<'a> Mutator<'a> {
    pub(crate) fn new(program: &Program, rng: &'a mut Rng) -> Self {
        let ranks = program.resolved().ranks().into_keys();
        let arrays = Vec::from_iter(ranks.filter_map(|it| it.split('@').next().map(str::to_owned)));
        let mut numbers = Vec::from_iter(program.names());
        numbers.retain(|name| !arrays.contains(name));
        Self { rng, numbers, arrays }
    }

    /// The result may be the same program, or have an error.
    pub(crate) fn mutant(&mut self, program: &Program) -> Program {
        let mut program = program.clone();
        let mut index = self.rng.usize(..size(&program.body).max(1));
        self.visit(&mut program.body, &mut index);
        program
    }

    /// Changes the statement that `index` counts down to.
    fn visit(&mut self, body: &mut Vec<Stmt>, index: &mut usize) -> bool {
        for at in 0..body.len() {
            if *index == 0 {
                self.statement(body, at);
                return true;
            }
            *index -= 1;
            if body[at].bodies_mut().into_iter().any(|inner| self.visit(inner, index)) {
                if body[at].bodies()[0].is_empty() {
                    body[at].bodies_mut()[0].push(Stmt::Skip);
                }
                return true;
            }
        }
        false
    }

    fn statement(&mut self, body: &mut Vec<Stmt>, at: usize) {
        let next = (at + 1).min(body.len() - 1);
        match self.rng.u8(..20) {
            _ if matches!(body[at], Stmt::Define(_)) => {}
            0 | 1 => drop(body.remove(at)),
            2 => body.insert(at, body[at].clone()),
            3 | 4 => body.swap(at, next),
            5 if next != at && body[next].is_control() => {
                let moved = body.remove(at);
                let mut arms = body[at].bodies_mut();
                let arm = arms.swap_remove(self.rng.usize(..arms.len()));
                arm.insert(self.rng.usize(..=arm.len()), moved);
            }
            6 => body[at] = Stmt::If(self.test(), vec![body[at].clone()], Vec::new()),
            7 => body.insert(at, self.intruder()),
            5..14 if body[at].is_control() => self.control(body, at),
            _ => self.block(&mut body[at]),
        }
    }

    fn control(&mut self, body: &mut Vec<Stmt>, at: usize) {
        let mut arms = body[at].bodies_mut();
        let arm = arms.swap_remove(self.rng.usize(..arms.len()));
        if arm.is_empty() {
            return arm.push(self.intruder());
        }
        let (position, whole) = (self.rng.usize(..arm.len()), arm.clone());
        match self.rng.u8(..8) {
            side @ 0..3 => {
                let moved = std::mem::replace(&mut arm[position], Stmt::Skip);
                body.insert(at + usize::from(side == 2), moved);
            }
            // What an unguarded hoist does, where the value is not used.
            3 => {
                let exprs = whole[position].exprs().into_iter().flat_map(Expr::parts);
                if let Some(expr) =
                    self.rng.choice(Vec::from_iter(exprs.filter(|it| it.is_operation())))
                {
                    body.insert(at, Stmt::Assign("_early".to_owned(), expr.clone()));
                }
            }
            4 => drop(body.splice(at..=at, whole)),
            _ => {
                body[at] = match (body[at].clone(), self.rng.bool()) {
                    (Stmt::If(test, then, other), true) if !other.is_empty() => {
                        Stmt::If(test, other, then)
                    }
                    (Stmt::If(test, then, _), _) => Stmt::While(test, then),
                    (Stmt::While(test, inner), true) => Stmt::If(test, inner, Vec::new()),
                    (Stmt::While(test, inner), false) => {
                        Stmt::Repeat(inner, Expr::Not(Box::new(test)))
                    }
                    (Stmt::Repeat(inner, test), _) => Stmt::While(Expr::Not(Box::new(test)), inner),
                    (Stmt::For(it), _) => {
                        body.insert(
                            at + 1,
                            Stmt::While(it.test, [it.body, vec![it.step]].concat()),
                        );
                        it.init
                    }
                    (other, _) => other,
                }
            }
        }
    }

    fn intruder(&mut self) -> Stmt {
        match self.rng.u8(..7) {
            0 => Stmt::If(self.test(), vec![Stmt::Break], Vec::new()),
            1 => Stmt::If(self.test(), vec![Stmt::Continue], Vec::new()),
            2 => Stmt::If(self.test(), vec![Stmt::Return(None)], Vec::new()),
            3 => Stmt::Assert(self.test()),
            4 => Stmt::While(self.test(), vec![Stmt::Skip]),
            5 => {
                let counter = || Expr::variable("_k");
                let step = Expr::binary(self.pick(&["+", "-"]), counter(), self.leaf());
                let test = Expr::binary(self.pick(&["<", "!="]), counter(), self.leaf());
                Stmt::While(test, vec![Stmt::Assign("_k".to_owned(), step)])
            }
            _ => Stmt::Assign(self.name(), self.leaf()),
        }
    }

    fn block(&mut self, stmt: &mut Stmt) {
        let retargets = self.rng.u8(..6) == 0;
        let expr = match stmt {
            Stmt::Break => return *stmt = Stmt::Continue,
            Stmt::Continue => return *stmt = Stmt::Break,
            Stmt::Read(names) | Stmt::Havoc(names) => return names[0] = self.name(),
            Stmt::Call(_, _, names) if retargets && !names.is_empty() => return names.reverse(),
            Stmt::Assign(name, _) if retargets => return *name = self.name(),
            Stmt::For(it) if retargets => return self.block(&mut it.init),
            Stmt::For(it) => &mut it.test,
            Stmt::Store(places, _) | Stmt::ReadInto(places) if retargets => &mut places[0],
            Stmt::Assign(_, expr) | Stmt::Assert(expr) | Stmt::Update(_, _, expr) => expr,
            Stmt::If(expr, ..) | Stmt::While(expr, _) | Stmt::Repeat(_, expr) => expr,
            Stmt::Return(Some(expr)) | Stmt::Let(_, Some(expr), _) => expr,
            Stmt::Print(exprs) | Stmt::Call(_, exprs, _) | Stmt::Store(_, exprs)
                if !exprs.is_empty() =>
            {
                let at = self.rng.usize(..exprs.len());
                &mut exprs[at]
            }
            _ => return,
        };
        let mut index = self.rng.usize(..expr.parts().len());
        *expr = self.within(expr, &mut index);
    }

    fn within(&mut self, expr: &Expr, index: &mut usize) -> Expr {
        *index = index.wrapping_sub(1);
        match *index {
            usize::MAX => self.expr(expr.clone()),
            _ => expr.map_operands(|operand| self.within(operand, index)),
        }
    }

    fn expr(&mut self, expr: Expr) -> Expr {
        let (roll, two) = (self.rng.u8(..10), || Expr::number(2));
        match expr {
            Expr::Binary(op @ ("and" | "or"), left, right) => match roll {
                0..3 => Expr::Binary(op, right, left),
                3..5 => *left,
                5..7 => *right,
                _ => Expr::Binary(if op == "and" { "or" } else { "and" }, left, right),
            },
            Expr::Binary("=" | "!=" | "<" | "<=" | ">" | ">=", left, right) => match roll {
                0 | 1 => Expr::Bool(self.rng.bool()),
                _ => Expr::Binary(self.comparison(), left, right),
            },
            Expr::Bool(truth) => Expr::Bool(!truth),
            Expr::Not(operand) | Expr::Negate(operand) => *operand,
            Expr::Binary(op, left, right) if roll < 7 => match (roll, *left) {
                // Regrouping, and distributing.
                (0 | 1, Expr::Binary(inner, a, b)) => {
                    Expr::binary(inner, *a, Expr::Binary(op, b, right))
                }
                (2, Expr::Binary(inner, a, b)) => Expr::binary(
                    inner,
                    Expr::Binary(op, a, right.clone()),
                    Expr::Binary(op, b, right),
                ),
                (..4, left) => Expr::binary(op, *right, left),
                (4, left) => left,
                (_, left) => Expr::binary(self.pick(&["+", "-", "*", "/", "%"]), left, *right),
            },
            Expr::Number(value) if roll < 7 => Expr::Number(value + self.pick(&[-1, 1])),
            Expr::Variable(name) if self.arrays.contains(&name) => Expr::Variable(name),
            Expr::Variable(_) if roll < 7 => Expr::Variable(self.name()),
            Expr::Text(_) | Expr::Array(_) | Expr::Unknown => expr,
            _ => {
                let other = self.leaf();
                match self.rng.u8(..6) {
                    0 => Expr::binary("*", Expr::binary("/", expr, two()), two()),
                    1 => Expr::binary("/", Expr::binary("*", expr, other.clone()), other),
                    2 => Expr::binary(
                        "/",
                        Expr::binary("+", Expr::binary("*", expr, two()), Expr::number(1)),
                        two(),
                    ),
                    3 => Expr::binary(
                        "+",
                        expr,
                        Expr::binary("*", Expr::number(0), Expr::binary("/", two(), other)),
                    ),
                    4 => Expr::binary("%", expr, Expr::number(4)),
                    _ => Expr::binary("+", expr, Expr::binary("/", other, Expr::number(5))),
                }
            }
        }
    }

    fn test(&mut self) -> Expr {
        Expr::binary(self.comparison(), Expr::Variable(self.name()), self.leaf())
    }

    fn comparison(&mut self) -> &'static str {
        self.pick(&["=", "!=", "<", "<=", ">", ">="])
    }

    fn leaf(&mut self) -> Expr {
        if self.rng.bool() {
            Expr::number(self.rng.i32(-1..=3))
        } else {
            Expr::Variable(self.name())
        }
    }

    fn name(&mut self) -> String {
        self.rng.choice(&self.numbers).map_or("_x", String::as_str).to_owned()
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }
}

fn size(body: &[Stmt]) -> usize {
    body.iter().map(|stmt| 1 + stmt.bodies().into_iter().map(|it| size(it)).sum::<usize>()).sum()
}
