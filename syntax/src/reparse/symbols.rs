//! Numbers the symbols of an edited file as a full parse would: by first appearance.

use rustc_hash::FxHashMap;

use crate::{Expr, ExprKind, IdVec, Span, Symbol, Token, TokenKind, Tree};

const UNMET: Symbol = Symbol::MAX;

/// Gives the symbols that first appear in the window, or after it, their new numbers.
pub(super) struct Renumbering {
    /// Those before the window stay.
    first: Symbol,
    /// By old number, from `first`.
    numbers: Vec<Symbol>,
    pub(super) symbols: IdVec<Span>,
}

impl Renumbering {
    /// Takes the file's symbols, and gives the window, which starts at `byte`, the file's numbers.
    pub(super) fn of_window(whole: &mut Tree, part: &mut Tree, byte: u32) -> Self {
        let words = words(part);
        let mut known = vec![UNMET; part.symbols.len()];
        for old in whole.symbols.ids() {
            if let Some(&symbol) = words.get(whole.symbol_text(old)) {
                known[symbol as usize] = old;
            }
        }
        let mut symbols = std::mem::take(&mut whole.symbols);
        let first = symbols.partition_point(|it| it.start < byte);
        let numbers = vec![UNMET; symbols.len() - first];
        symbols.truncate(first);
        let mut this = Self { first: first as Symbol, numbers, symbols };
        for (symbol, span) in known.iter_mut().zip(part.symbols.iter()) {
            let span = Span::new(span.start + byte, span.end + byte);
            *symbol =
                if *symbol == UNMET { this.symbols.add(span) } else { this.meet(*symbol, span) };
        }

        // A token that is no word has the symbol 0 too.
        let first_word = part.symbols.first().map(|span| &part.text[span.range()]);
        for token in part.tokens.iter_mut() {
            if token.symbol != 0 || Some(&part.text[token.span.range()]) == first_word {
                token.symbol = known[token.symbol as usize];
            }
        }
        let formulas = part.annotations.iter_mut().flat_map(|it| &mut it.nodes);
        for expr in part.exprs.iter_mut().chain(formulas) {
            if part.tokens[expr.tokens.start].kind != TokenKind::LeftArray {
                renumber(expr, |symbol| known[symbol as usize]);
            }
        }
        this
    }

    /// For the tokens after the window, in order and in their new places.
    #[inline]
    pub(super) fn token(&mut self, token: &mut Token) {
        token.symbol = self.meet(token.symbol, token.span);
    }

    /// For the nodes after the window, once all its tokens are met.
    #[inline]
    pub(super) fn expr(&self, expr: &mut Expr) {
        renumber(expr, |old| self.symbol(old));
    }

    /// For a symbol that appears outside the window, once all tokens are met.
    #[inline]
    pub(super) fn symbol(&self, old: Symbol) -> Symbol {
        old.checked_sub(self.first).map_or(old, |it| self.numbers[it as usize])
    }

    #[inline]
    fn meet(&mut self, old: Symbol, span: Span) -> Symbol {
        let Some(later) = old.checked_sub(self.first) else { return old };
        let number = &mut self.numbers[later as usize];
        if *number == UNMET {
            *number = self.symbols.add(span);
        }
        *number
    }
}

pub(super) fn words(tree: &Tree) -> FxHashMap<&str, Symbol> {
    tree.symbols.ids().map(|symbol| (tree.symbol_text(symbol), symbol)).collect()
}

#[inline]
fn renumber(expr: &mut Expr, new: impl FnOnce(Symbol) -> Symbol) {
    if let ExprKind::Name(symbol)
    | ExprKind::Number { digits: symbol, .. }
    | ExprKind::Call { function: symbol, .. } = &mut expr.kind
    {
        *symbol = new(*symbol);
    }
}
