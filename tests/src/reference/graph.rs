//! `init`, `final` and `flow`, as in Nielson, Nielson and Hankin, "Principles of Program Analysis".

use crate::ast::{Program, Stmt};

/// Of a program in the core of the language. Blocks are named by their place in textual order, so `init` is 0.
pub struct Graph<'p> {
    pub blocks: Vec<&'p Stmt>,
    pub flow: Vec<(usize, usize)>,
    pub finals: Vec<usize>,
}

impl<'p> Graph<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut graph = Graph { blocks: Vec::new(), flow: Vec::new(), finals: Vec::new() };
        graph.finals = graph.add(&program.body, Vec::new());
        graph.finals.sort();
        graph.finals.dedup();
        graph.flow.sort();
        graph.flow.dedup();
        graph
    }

    /// Adds statements that run after some blocks, and gives the blocks that end them.
    fn add(&mut self, body: &'p [Stmt], mut finals: Vec<usize>) -> Vec<usize> {
        for stmt in body {
            let block = self.blocks.len();
            self.blocks.push(stmt);
            self.flow.extend(finals.iter().map(|&from| (from, block)));
            finals = vec![block];
            match stmt {
                Stmt::If(_, then, otherwise) => {
                    finals = self.add(then, vec![block]);
                    finals.extend(self.add(otherwise, vec![block]));
                }
                Stmt::While(_, inner) => {
                    let ends = self.add(inner, vec![block]);
                    self.flow.extend(ends.into_iter().map(|from| (from, block)));
                }
                _ => {}
            }
        }
        finals
    }
}
