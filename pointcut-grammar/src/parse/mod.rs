//! From text to tree: `pointcut.pest` recognises it, and [`Builder`] makes the nodes.

pub(crate) mod brackets;
mod expression;
mod types;

use std::str::FromStr;
use std::{panic, thread};

use pest::Parser as _;

use crate::limits::{self, Size};
use crate::{Error, Expression, Span, TypePattern, diagnose};

#[derive(pest_derive::Parser)]
#[grammar = "pointcut.pest"]
pub(crate) struct Grammar;

type Pair<'t> = pest::iterators::Pair<'t, Rule>;

/// Unoptimised, the generated parser takes many kilobytes of stack for each bracket. Texts with
/// more than this many open at once are parsed on a stack of their own.
const SHALLOW: usize = 6;
const DEEP_STACK_BYTES: usize = 8 << 20;

impl FromStr for Expression {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(expression(text)?.0)
    }
}

impl FromStr for TypePattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(parse(text, Rule::whole_type, |builder, pair| builder.type_pattern(pair, 0))?.0)
    }
}

pub(crate) fn expression(text: &str) -> Result<(Expression, Size), Error> {
    parse(text, Rule::whole_expression, |builder, pair| builder.expression(pair, 0))
}

fn parse<T: Send>(
    text: &str,
    rule: Rule,
    build: fn(&mut Builder<'_>, Pair<'_>) -> Result<T, Error>,
) -> Result<(T, Size), Error> {
    limits::check_length(text)?;
    let run = || {
        let mut pairs =
            Grammar::parse(rule, text).map_err(|failure| diagnose::syntax(text, &failure))?;
        let mut builder = Builder { text, size: Size::default() };
        let tree = build(&mut builder, next(&mut pairs))?;
        Ok((tree, builder.size))
    };
    if brackets::depth(text)? <= SHALLOW {
        return run();
    }
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(DEEP_STACK_BYTES).spawn_scoped(scope, run) {
            Ok(parser) => parser.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            // A platform without threads.
            Err(_) => run(),
        }
    })
}

/// Turns pairs into nodes, and counts them against the limits.
struct Builder<'t> {
    text: &'t str,
    size: Size,
}

impl Builder<'_> {
    fn count(&mut self, nodes: usize, level: usize, span: Span) -> Result<(), Error> {
        self.size.add(Size { nodes, levels: 0 }, level, self.text, span)
    }
}

/// A rule that ends in an optional part takes in the whitespace before that part.
fn span_of(pair: &Pair<'_>) -> Span {
    let start = pair.as_span().start();
    Span::new(start, start + pair.as_str().trim_end().len())
}

/// The children of a pair, without punctuation.
fn parts(pair: Pair<'_>) -> impl Iterator<Item = Pair<'_>> {
    use Rule::*;
    pair.into_inner().filter(|part| {
        let rule = part.as_rule();
        !matches!(rule, or | and | at | arrow | comma | semicolon | separator | lifetime)
            && !matches!(rule, open | close | open_angle | close_angle | open_square | close_square)
            && !matches!(rule, throws_word | dyn_word | auto_trait)
    })
}

fn next<'t>(parts: &mut impl Iterator<Item = Pair<'t>>) -> Pair<'t> {
    parts.next().expect("the grammar requires this part")
}
