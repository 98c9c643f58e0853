//! Follows references to find cycles and the expanded size, visiting each named pointcut once.

use std::collections::HashMap;

use super::{Library, bindings};
use crate::limits::{self, MAX_LEVELS, Size};
use crate::{Error, Expression, ExpressionKind, Reference, Span, parse};

pub(super) struct Expansion<'l> {
    library: &'l dyn Library,
    /// Whether a fault inside a named pointcut fails those that refer to it.
    strict: bool,
    sizes: HashMap<usize, Size>,
    /// The named pointcuts being expanded, outermost first.
    trail: Vec<usize>,
}

enum Fault {
    /// In the text at hand.
    Own(Error),
    /// These two belong to the whole trail, and are shown where the checked text enters it.
    Cycle(Vec<String>),
    TooDeep,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Own(error)
    }
}

impl<'l> Expansion<'l> {
    pub fn lenient(library: &'l dyn Library) -> Self {
        Self { library, strict: false, sizes: HashMap::new(), trail: Vec::new() }
    }

    pub fn strict(library: &'l dyn Library) -> Self {
        Self { strict: true, ..Self::lenient(library) }
    }

    pub fn check(mut self, text: &str, parameters: &[&str]) -> Result<(), Error> {
        let mut entry = Span::new(0, 0);
        match self.measure(text, parameters, &mut entry) {
            Ok(_) => Ok(()),
            Err(Fault::Own(error)) => Err(error),
            Err(Fault::TooDeep) => Err(limits::too_deep(text, entry)),
            Err(Fault::Cycle(names)) => {
                let ring: Vec<_> =
                    names.iter().chain(names.first()).map(|name| format!("{name}()")).collect();
                let message = format!("named pointcuts form a cycle: {}", ring.join(" -> "));
                Err(Error::new(text, entry, message)
                    .with_help("move what they share into a pointcut that refers to none of them")
                    .with_cycle(names))
            }
        }
    }

    /// Leaves in `entry` the last reference that it followed.
    fn measure(&mut self, text: &str, names: &[&str], entry: &mut Span) -> Result<Size, Fault> {
        let (expression, mut size) = parse::expression(text)?;
        for (reference, span) in references(&expression) {
            *entry = span;
            let from = self.trail.last().copied();
            let Some(number) = self.library.resolve(from, text, reference)? else { continue };
            check_arity(text, reference, span, self.library.get(number).parameters)?;
            size.add(self.size_of(number)?, reference.level + 1, text, span)?;
        }
        bindings::check(text, &expression, names)?;
        Ok(size)
    }

    fn size_of(&mut self, number: usize) -> Result<Size, Fault> {
        if let Some(size) = self.sizes.get(&number) {
            return Ok(*size);
        }
        if let Some(start) = self.trail.iter().position(|&entered| entered == number) {
            let ring = self.trail[start..].iter();
            let mut names: Vec<_> = ring.map(|&n| self.library.get(n).name.to_owned()).collect();
            let first = (0..names.len()).min_by_key(|&index| &names[index]).unwrap_or(0);
            names.rotate_left(first);
            return Err(Fault::Cycle(names));
        }
        if self.trail.len() == MAX_LEVELS {
            return Err(Fault::TooDeep);
        }
        let named = self.library.get(number);
        self.trail.push(number);
        let measured = self.measure(named.text, named.parameters, &mut Span::new(0, 0));
        self.trail.pop();
        let size = match measured {
            Err(Fault::Own(_)) if !self.strict => Size::default(),
            other => other?,
        };
        self.sizes.insert(number, size);
        Ok(size)
    }
}

fn references(root: &Expression) -> Vec<(&Reference, Span)> {
    let (mut pending, mut found) = (vec![root], Vec::new());
    while let Some(expression) = pending.pop() {
        match &expression.kind {
            ExpressionKind::Or(all) | ExpressionKind::And(all) => pending.extend(all.iter().rev()),
            ExpressionKind::Not(operand) => pending.push(operand),
            ExpressionKind::Reference(reference) => found.push((reference, expression.span)),
            _ => {}
        }
    }
    found
}

fn check_arity(text: &str, reference: &Reference, span: Span, takes: &[&str]) -> Result<(), Error> {
    let (name, given, wanted) = (&reference.name, reference.arguments.len(), takes.len());
    if given == wanted {
        return Ok(());
    }
    let noun = if wanted == 1 { "argument" } else { "arguments" };
    let message = format!("`{name}` takes {wanted} {noun} but is given {given}");
    let hint = if wanted == 0 { "" } else { "; write `_` for a value that is not needed" };
    let help = format!("it is declared as `{name}({})`{hint}", takes.join(", "));
    Err(Error::new(text, span, message).with_help(help))
}
