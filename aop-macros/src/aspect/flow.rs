//! Reads from an around advice's body how often it proceeds and what it awaits, so that weaving
//! can refuse, or prepare for, what the advice will do.

use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Block, Expr, Ident, Token};

use crate::tokens::{Name, mentions_ident, rewrite};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Proceeds {
    AtMostOnce,
    Unknown,
    Repeatedly,
}

#[derive(Clone, Copy)]
pub struct Flow {
    pub proceeds: Proceeds,
    pub awaits_only_proceed: bool,
}

impl Flow {
    pub fn of(body: &Block, call: Option<&Ident>) -> Self {
        let mut walk = Walk {
            call,
            count: Some(0),
            most: 0,
            continued: None,
            broken: None,
            escapes: false,
            awaits_other: false,
        };
        walk.visit_block(body);
        let proceeds = match (walk.most, walk.escapes) {
            (2.., _) => Proceeds::Repeatedly,
            (_, true) => Proceeds::Unknown,
            (_, false) => Proceeds::AtMostOnce,
        };
        Self { proceeds, awaits_only_proceed: !walk.awaits_other }
    }
}

/// The most calls of `proceed` on any path to a point; `None` where no path leads.
type Count = Option<u32>;

struct Walk<'a> {
    call: Option<&'a Ident>,
    count: Count,
    most: u32,
    /// The counts at the innermost loop's `continue`s and `break`s.
    continued: Count,
    broken: Count,
    escapes: bool,
    awaits_other: bool,
}

impl Walk<'_> {
    fn is_call(&self, expression: &Expr) -> bool {
        match expression {
            Expr::Path(path) => self.call.is_some_and(|call| path.path.is_ident(call)),
            Expr::Paren(inner) => self.is_call(&inner.expr),
            Expr::Group(inner) => self.is_call(&inner.expr),
            Expr::Unary(inner) => self.is_call(&inner.expr),
            _ => false,
        }
    }

    fn is_proceed(&self, expression: &Expr) -> bool {
        let Expr::MethodCall(it) = expression else { return false };
        it.method == "proceed" && self.is_call(&it.receiver)
    }

    fn branches<T>(&mut self, branches: impl IntoIterator<Item = T>, visit: impl Fn(&mut Self, T)) {
        let (start, mut end) = (self.count, None);
        for branch in branches {
            self.count = start;
            visit(self, branch);
            end = end.max(self.count);
        }
        self.count = end;
    }

    fn repeat(&mut self, visit: impl FnOnce(&mut Self)) {
        let (start, outer) = (self.count, (self.continued.take(), self.broken.take()));
        visit(self);
        if self.count.max(self.continued) > start {
            self.most = self.most.max(2);
        }
        self.count = start.max(self.count).max(self.broken);
        (self.continued, self.broken) = outer;
    }

    /// A closure or async block, which may run any number of times and has its own `return`.
    fn detached(&mut self, visit: impl FnOnce(&mut Self), may_repeat: bool) {
        let (start, most) = (self.count, std::mem::take(&mut self.most));
        visit(self);
        self.escapes |= may_repeat && self.most > 0;
        self.count = start.map(|start| start.max(self.most));
        self.most = self.most.max(most);
    }
}

impl Visit<'_> for Walk<'_> {
    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            _ if self.is_proceed(expression) => {
                self.count = self.count.map(|count| count + 1);
                self.most = self.most.max(self.count.unwrap_or(0));
            }
            _ if self.is_call(expression) => self.escapes = true,
            Expr::Reference(it) if it.mutability.is_none() && self.is_call(&it.expr) => {}
            Expr::MethodCall(it) if self.is_call(&it.receiver) => {
                it.args.iter().for_each(|it| self.visit_expr(it))
            }
            Expr::Await(it) => {
                self.awaits_other |= !self.is_proceed(&it.base);
                self.visit_expr(&it.base);
            }
            Expr::If(it) => {
                self.visit_expr(&it.cond);
                self.branches([true, false], |walk, holds| match (holds, &it.else_branch) {
                    (true, _) => walk.visit_block(&it.then_branch),
                    (false, Some((_, otherwise))) => walk.visit_expr(otherwise),
                    (false, None) => {}
                });
            }
            Expr::Match(it) => {
                self.visit_expr(&it.expr);
                self.branches(&it.arms, |walk, arm| walk.visit_arm(arm));
            }
            Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) => {
                self.repeat(|walk| visit::visit_expr(walk, expression))
            }
            Expr::Closure(it) => self.detached(|walk| walk.visit_expr(&it.body), true),
            Expr::Async(it) => self.detached(|walk| walk.visit_block(&it.block), false),
            Expr::Return(_) => {
                visit::visit_expr(self, expression);
                self.count = None;
            }
            // A label may leave any loop or block, so take the path as going on.
            Expr::Break(it) if it.label.is_none() => {
                visit::visit_expr(self, expression);
                self.broken = self.broken.max(self.count.take());
            }
            Expr::Continue(it) if it.label.is_none() => {
                self.continued = self.continued.max(self.count.take())
            }
            _ => visit::visit_expr(self, expression),
        }
    }

    fn visit_local_init(&mut self, init: &syn::LocalInit) {
        self.visit_expr(&init.expr);
        let otherwise = init.diverge.as_ref().map(|(_, otherwise)| otherwise);
        self.branches([otherwise, None], |walk, branch| {
            branch.into_iter().for_each(|it| walk.visit_expr(it))
        });
    }

    fn visit_macro(&mut self, invocation: &syn::Macro) {
        let name =
            invocation.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
        self.awaits_other |= name.starts_with("select") || name.ends_with("join");
        if let Ok(arguments) =
            invocation.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            // Formatting macros only borrow a bare `call`.
            let others = arguments.iter().filter(|it| !self.is_call(it)).collect::<Vec<_>>();
            return others.into_iter().for_each(|argument| self.visit_expr(argument));
        }
        self.awaits_other |= mentions_ident(&invocation.tokens, "await");
        let mut proceeds = 0;
        rewrite(&invocation.tokens, &mut |name| {
            proceeds += u32::from(matches!(name, Name::Other(it) if it == "proceed"));
            None
        });
        self.escapes |= proceeds > 1;
        self.count = self.count.map(|count| count + proceeds.min(1));
        self.most = self.most.max(self.count.unwrap_or(0));
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}

#[cfg(test)]
mod tests {
    use super::Proceeds::{AtMostOnce, Repeatedly, Unknown};
    use super::*;

    fn flow(body: &str) -> Flow {
        let block = syn::parse_str(&format!("{{ {body} }}")).unwrap();
        Flow::of(&block, Some(&syn::parse_quote!(call)))
    }

    #[test]
    fn proceeding_is_counted_along_each_path() {
        for (body, expected) in [
            ("call.succeed(1)", AtMostOnce),
            ("log(&call); println!(\"{:?}\", call); call.proceed()", AtMostOnce),
            ("if a { call.proceed() } else { call.proceed() }", AtMostOnce),
            ("if a { return call.proceed(); } call.proceed()", AtMostOnce),
            ("let Some(a) = b else { return call.proceed() }; call.proceed()", AtMostOnce),
            ("match a { 1 => call.proceed(), _ => call.proceed() }", AtMostOnce),
            ("loop { if ready() { break call.proceed(); } }", AtMostOnce),
            ("timeout(async { call.proceed().await }).await", AtMostOnce),
            ("let _ = call.proceed(); call.proceed()", Repeatedly),
            ("let a = call.proceed(); if a.is_ok() { return a; } call.proceed()", Repeatedly),
            ("for _ in 0..3 { if call.proceed().is_ok() { break; } } x", Repeatedly),
            ("loop { let a = call.proceed(); if a.is_err() { continue; } return a; }", Repeatedly),
            ("retry(|| call.proceed())", Unknown),
            ("self.helper(call)", Unknown),
            ("let other = &mut *call; other.proceed()", Unknown),
        ] {
            assert_eq!(flow(body).proceeds, expected, "{body}");
        }
    }

    #[test]
    fn any_await_but_that_of_proceed_is_noticed() {
        assert!(flow("let a = call.proceed().await; a").awaits_only_proceed);
        assert!(!flow("sleep().await; call.proceed().await").awaits_only_proceed);
        assert!(!flow("select! { a = call.proceed() => a }").awaits_only_proceed);
        assert!(!flow("println!(\"{}\", load().await); call.proceed().await").awaits_only_proceed);
    }
}
