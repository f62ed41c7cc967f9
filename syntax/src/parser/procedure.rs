//! Definitions of procedures and functions, and the lone `proc` that is the program itself.

use super::nesting::closes;
use super::unsupported::Construct;
use super::{Parsed, Parser};
use crate::TokenKind::{self, *};
use crate::family::Census;
use crate::token::Word;
use crate::unstable::{Procedure, ProcedureKind};
use crate::{BodyId, BodyStyle, StmtId, StmtKind, Symbol, TokenId};

/// For a textbook procedure, which of its arguments are results.
pub(crate) fn signature_of(procedure: &Procedure) -> Vec<bool> {
    if procedure.kind != ProcedureKind::Textbook {
        return Vec::new();
    }
    let values = procedure.parameters.iter().map(|&name| (name, false));
    let mut all: Vec<_> =
        values.chain(procedure.results.iter().map(|&name| (name, true))).collect();
    all.sort_unstable();
    all.into_iter().map(|(_, is_result)| is_result).collect()
}

impl Parser {
    pub(super) fn definition(&mut self, stmt: StmtId) -> Parsed {
        let is_lone = self.tree.file.outline.is_lone;
        if self.procedure.is_some() || self.control_depth > 0 || (is_lone && self.at > 1) {
            return Err(self.unsupported(Construct::NestedProcedure, self.token().span));
        }
        if is_lone {
            self.lone(stmt);
            return Ok(());
        }
        let (id, keyword, was_muted) = (self.tree.procedures.count(), self.at, self.is_muted);
        let is_wrapped = self.awaited.contains(&End);
        let outer = (std::mem::take(&mut self.nesting), std::mem::take(&mut self.awaited));
        self.procedure = Some(id);
        let fence = self.layout_end(keyword).or_else(|| self.next_definition());
        let mut procedure = self.fenced(fence, |parser| parser.procedure(stmt, is_wrapped));
        (self.procedure, self.awaited) = (None, outer.1);
        let is_lost = self.settle_nesting(outer.0);
        procedure.is_silent = is_lost;
        self.tree.file.is_partial |= self.is_muted;
        if self.layout.is_some() {
            self.is_muted = was_muted;
        } else {
            // It may have taken a part of the main program.
            let is_open = self.tree.bodies[procedure.body].closer.is_none();
            self.nesting.is_lost |= is_lost && (is_open || self.is_muted);
        }
        self.tree.stmts[stmt].kind = StmtKind::Procedure(id);
        self.tree.procedures.push(procedure);
        Ok(())
    }

    /// The next that starts a line no further right than this one. No body goes on past it.
    fn next_definition(&self) -> Option<TokenId> {
        let (tree, depth) = (&self.tree, self.tree.indentation(self.at));
        let all = &tree.file.outline.definitions;
        let later = all[all.partition_point(|&other| other <= self.at)..].iter().copied();
        later
            .take(100)
            .find(|&other| tree.tokens[other].starts_line && tree.indentation(other) <= depth)
    }

    /// A definition, from its keyword to its closer.
    fn procedure(&mut self, stmt: StmtId, is_wrapped: bool) -> Procedure {
        let keyword = self.at;
        let (mut procedure, is_sound) = self.head(stmt);
        if self.procedure.is_some() {
            let name = self.tree.tokens[procedure.name].symbol;
            self.signatures.entry(name).or_insert_with(|| signature_of(&procedure));
        } else {
            self.declare_parameters(&procedure);
        }
        let Some((opener, closer)) = self.body_opener(&mut procedure, is_sound, is_wrapped) else {
            procedure.body = self.missing_body(stmt);
            return self.ended(procedure);
        };
        let body = self
            .body(BodyStyle::Wrapper, Some(stmt), |parser| parser.procedure_body(keyword, closer));
        procedure.body = body;
        let is_lone = self.procedure.is_none();
        if is_lone && self.tree.tokens[opener].kind == Is {
            // Its `end` is optional, and the last in the file is the wrapper's.
            let is_wrappers = is_wrapped && self.kind() == End && self.is_last(self.at + 1);
            if is_wrappers || !closes(closer, self.kind()) {
                return self.ended(procedure);
            }
        }
        let spelling = match closer {
            RightBrace => "`}`",
            RightParen => "`)`",
            _ if opener == keyword => "`endp`",
            _ => "`end`",
        };
        self.close(body, opener, closer, spelling);
        let mut procedure = self.ended(procedure);
        if self.tree.bodies[body].closer.is_some() {
            procedure.exit_label = self.label(false).unwrap_or_default();
            if closer != EndProcedure {
                self.eat(EndProcedure);
            }
            self.closed_at = self.at;
        }
        procedure
    }

    fn ended(&self, mut procedure: Procedure) -> Procedure {
        procedure.closer = self.at - 1;
        procedure.blocks.end = self.tree.blocks.count();
        procedure.exprs.end = self.tree.exprs.count();
        procedure
    }

    fn procedure_body(&mut self, keyword: TokenId, closer: TokenKind) {
        self.statements(closer);
        // Where the layout decides, an indented closer with more below it is one too many.
        let Some(end) = self.layout_end(keyword).filter(|_| self.procedure.is_some()) else {
            return;
        };
        while self.kind() != EndOfFile
            && self.tree.skip_separators(self.at + 1) < end
            && self.tree.indentation(self.at) > self.tree.indentation(keyword)
        {
            self.stray_closer();
            self.statements(closer);
        }
    }

    /// The keyword, the name, the parameters and the contracts, and whether they are sound.
    fn head(&mut self, stmt: StmtId) -> (Procedure, bool) {
        let is_function = self.token().word == Word::Function;
        self.bump_as(if self.kind() == Proc { Proc } else { Keyword });
        let (block, node) = (self.tree.blocks.count(), self.tree.exprs.count());
        let name = self.bump_as(if self.procedure.is_some() { Function } else { Tag });
        let mut procedure = Procedure {
            name,
            kind: ProcedureKind::Plain,
            parameters: Vec::new(),
            results: Vec::new(),
            stmt,
            body: BodyId::default(),
            blocks: block..block,
            exprs: node..node,
            header_end: name,
            closer: name,
            entry_label: None,
            exit_label: None,
            is_silent: false,
            stamp: 0,
        };
        let mut result = if self.eat(LeftParen) { self.parameters(&mut procedure) } else { Ok(()) };
        if is_function && procedure.results.is_empty() {
            procedure.kind = ProcedureKind::Function;
        }
        procedure.header_end = self.at - 1;
        if self.on_line(Colon) && !self.ahead(1).starts_line {
            result = result.and_then(|()| self.type_annotation());
        }
        let is_sound = result.and_then(|()| self.contracts(stmt)).is_ok();
        while !is_sound
            && !self.token().starts_line
            && !matches!(self.kind(), Is | LeftBrace | Begin)
        {
            self.bump();
        }
        (procedure, is_sound)
    }

    fn parameters(&mut self, procedure: &mut Procedure) -> Parsed {
        let mut are_results = false;
        while !self.eat(RightParen) {
            if self.at_marker(0) {
                are_results = self.kind() == Res;
                procedure.kind = ProcedureKind::Textbook;
                self.bump();
            } else if self.eat(Semicolon) {
                if procedure.kind != ProcedureKind::Textbook {
                    (are_results, procedure.kind) = (true, ProcedureKind::WithResults);
                }
                continue;
            }
            let name = self.parameter()?;
            if are_results { &mut procedure.results } else { &mut procedure.parameters }.push(name);
            if self.kind() == Comma && self.ahead(1).kind == RightParen {
                self.bump();
                return Err(self.expected("a variable"));
            }
            if !self.eat(Comma)
                && !matches!(self.kind(), Semicolon | RightParen)
                && !self.at_marker(0)
            {
                return Err(self.expected("`,` or `)`"));
            }
        }
        Ok(())
    }

    /// Whether a `val` or `res` stands `distance` ahead, before a name.
    fn at_marker(&self, distance: u32) -> bool {
        matches!(self.ahead(distance).kind, Val | Res)
            && self.ahead(distance + 1).kind.can_be_name()
    }

    fn parameter(&mut self) -> Parsed<TokenId> {
        let (token, next) = (self.token(), self.ahead(1));
        let has_name = next.kind.can_be_name() && !next.starts_line && !self.at_marker(1);
        let is_reference = matches!(self.tree.slice(token.span), "ref" | "inout" | "&" | "*");
        if has_name && (is_reference || matches!(token.kind, Var | Out)) {
            return Err(self.unsupported(Construct::Reference, token.span));
        }
        let is_type = token.kind == Int || token.word == Word::Array;
        let has_brackets = next.kind == LeftBracket && self.ahead(3).kind.can_be_name();
        if is_type && (has_name || has_brackets) {
            self.bump_as(if token.kind == Int { Int } else { Keyword });
            self.empty_brackets();
        }
        if self.token().starts_line && self.starts_next_statement() && self.is_assignment_at(1) {
            return Err(self.expected("a variable"));
        }
        let name = self.variable()?;
        self.empty_brackets();
        self.type_annotation()?;
        Ok(name)
    }

    /// Steps over what opens the body. Gives the token to blame if the body is never closed, and
    /// the closer. `None` if there is no body.
    fn body_opener(
        &mut self,
        procedure: &mut Procedure,
        is_sound: bool,
        is_wrapped: bool,
    ) -> Option<(TokenId, TokenKind)> {
        if matches!((self.kind(), self.ahead(1).kind), (Equal, LeftBrace) | (Semicolon, Begin)) {
            self.bump();
        }
        let closer_of = |kind: TokenKind| match kind {
            Begin => Some(End),
            LeftBrace => Some(RightBrace),
            LeftParen => Some(RightParen),
            _ => None,
        };
        if matches!(self.kind(), Is | Begin | LeftBrace) {
            let (kind, opener) = (self.kind(), self.bump());
            procedure.header_end = opener;
            procedure.entry_label = self.label(false).unwrap_or_default();
            return Some(match closer_of(self.kind()) {
                Some(closer) if kind == Is && !self.has_own_end(is_wrapped) => {
                    (self.bump(), closer)
                }
                _ => (opener, closer_of(kind).unwrap_or(EndProcedure)),
            });
        }
        let rest = self.tree.tokens.slice(&(self.at..self.definition_after()));
        let has_body = rest.iter().any(|token| token.kind == EndProcedure)
            || (self.tree.file.census.is_some()
                && self.kind() != Colon
                && !self.lacks_body(procedure.stmt, EndProcedure));
        if !has_body && is_sound {
            self.expected("`is`, `begin` or `{`");
            if self.on_line(Colon) {
                self.bump();
            }
        }
        let is_unknown = !has_body && !self.lacks_body(procedure.stmt, EndProcedure);
        self.nesting.is_doubtful |= is_unknown;
        (has_body || is_unknown).then_some((procedure.name - 1, EndProcedure))
    }

    /// Where the next definition starts, or else the end of the file.
    fn definition_after(&self) -> TokenId {
        let all = &self.tree.file.outline.definitions;
        let next = all.get(all.partition_point(|&other| other < self.at));
        next.copied().unwrap_or(self.tree.tokens.count() - 1)
    }

    /// Whether `is begin … end` has another `end` for its `is`.
    fn has_own_end(&mut self, is_wrapped: bool) -> bool {
        if self.procedure.is_none() {
            return true;
        }
        self.tree.file.is_tangled = true;
        let end = self.definition_after();
        let census = Census::of(&self.tree.tokens, self.at as usize..end as usize);
        census.spare(self.tree.file.family)
            > i32::from(is_wrapped && end + 1 == self.tree.tokens.count())
    }

    /// Whether only separators stand from a token on.
    fn is_last(&self, token: TokenId) -> bool {
        self.tree.skip_separators(token) + 1 == self.tree.tokens.count()
    }

    fn lone(&mut self, stmt: StmtId) {
        let procedure = self.procedure(stmt, self.at > 0);
        self.tree.stmts[stmt].kind = StmtKind::Group(procedure.body);
        self.nesting.is_lost |= self.tree.stmts[stmt].is_broken;
        let next = self.tree.tokens[self.tree.skip_separators(self.at)].kind;
        self.is_not_lone = !matches!(next, End | Dot | EndOfFile);
    }

    /// Those of a lone `proc` are the inputs and outputs.
    fn declare_parameters(&mut self, procedure: &Procedure) {
        for (keyword, names) in [(In, &procedure.parameters), (Out, &procedure.results)] {
            if let Some(&name) = names.last() {
                let ends_it = |&token: &TokenId| {
                    let kind = self.tree.tokens[token].kind;
                    matches!(kind, Comma | Semicolon | RightParen | Val | Res | EndOfFile)
                };
                let end = (name + 1..self.tree.tokens.count()).find(ends_it).unwrap_or(name + 1);
                self.declare_ports(keyword, names.clone(), end - 1);
            }
        }
    }

    /// Whether this is the name of the `proc` that is the program.
    pub(super) fn is_lone_name(&self, name: Symbol) -> bool {
        let outline = &self.tree.file.outline;
        outline.is_lone
            && outline
                .definitions
                .first()
                .is_some_and(|&it| self.tree.tokens[it + 1].symbol == name)
    }
}
