//! Every parameter needs exactly one value whenever the pointcut matches.

use crate::diagnose::nearest;
use crate::tree::unraw;
use crate::{Error, Expression, ExpressionKind, Span, TypeKind, TypePattern};

pub(super) fn check(text: &str, expression: &Expression, parameters: &[&str]) -> Result<(), Error> {
    let mut bindings = Bindings {
        text,
        parameters: parameters.iter().map(|name| unraw(name)).collect(),
        bound: Vec::new(),
        other_names: Vec::new(),
    };
    bindings.visit(expression, None)?;
    match parameters.iter().find(|name| !bindings.bound.contains(&unraw(name))) {
        Some(name) => Err(bindings.unbound(unraw(name), expression).with_unbound_parameter(name)),
        None => Ok(()),
    }
}

struct Bindings<'a> {
    text: &'a str,
    parameters: Vec<&'a str>,
    bound: Vec<&'a str>,
    /// Words that could bind but name no parameter, and so are read as types.
    other_names: Vec<(&'a str, Span)>,
}

/// The nearest operator around a place that keeps it from always having a value.
type Under = Option<&'static str>;

impl<'a> Bindings<'a> {
    fn visit(&mut self, expression: &'a Expression, under: Under) -> Result<(), Error> {
        use ExpressionKind::*;
        match &expression.kind {
            Or(all) => all.iter().try_for_each(|operand| self.visit(operand, Some("||"))),
            And(all) => all.iter().try_for_each(|operand| self.visit(operand, under)),
            Not(operand) => self.visit(operand, Some("!")),
            Args(items) | AtArgs(items) => items.iter().try_for_each(|i| self.place(i, under)),
            AtAnnotation(item) | AtWithin(item) | AtTarget(item) => self.place(item, under),
            This(item) | Target(item) => match item.as_name() {
                Some(name) if self.parameters.contains(&name) => {
                    let message = format!("`this` and `target` cannot bind the parameter `{name}`");
                    Err(Error::new(self.text, item.span, message)
                        .with_help("take a `&JoinPoint<'_>` to learn about the bean"))
                }
                _ => Ok(()),
            },
            Reference(reference) => reference.arguments.iter().flatten().try_for_each(|name| {
                if self.parameters.contains(&name.as_str()) {
                    self.bind(name, expression.span, under)
                } else {
                    Err(self.not_a_parameter(name, expression.span))
                }
            }),
            Execution(_) | Within(_) | Bean(_) => Ok(()),
        }
    }

    fn place(&mut self, pattern: &'a TypePattern, under: Under) -> Result<(), Error> {
        match (pattern.as_name(), &pattern.kind) {
            (Some(name), _) if self.parameters.contains(&name) => {
                self.bind(name, pattern.span, under)
            }
            (Some(name), _) => {
                self.other_names.push((name, pattern.span));
                Ok(())
            }
            (_, TypeKind::Not(operand)) => self.place(operand, Some("!")),
            (_, TypeKind::Or(all)) => all.iter().try_for_each(|one| self.place(one, Some("||"))),
            _ => Ok(()),
        }
    }

    fn bind(&mut self, name: &'a str, span: Span, under: Under) -> Result<(), Error> {
        if let Some(operator) = under {
            let message = format!("`{name}` cannot be bound under `{operator}`");
            return Err(Error::new(self.text, span, message).with_help(format!(
                "a method could match and give it no value; bind it outside the `{operator}`"
            )));
        }
        if self.bound.contains(&name) {
            return Err(Error::new(self.text, span, format!("`{name}` is bound twice"))
                .with_help("write `_` or a type in one of the places"));
        }
        self.bound.push(name);
        Ok(())
    }

    fn not_a_parameter(&self, name: &str, span: Span) -> Error {
        let guess = nearest(name, self.parameters.iter().copied())
            .map_or_else(String::new, |meant| format!("; did you mean `{meant}`?"));
        Error::new(self.text, span, format!("`{name}` is not a parameter{guess}"))
            .with_help("a named pointcut is given parameters to bind, or `_`")
    }

    fn unbound(&self, name: &str, whole: &Expression) -> Error {
        let message = format!("nothing binds the parameter `{name}`");
        let slip = nearest(name, self.other_names.iter().map(|(other, _)| *other));
        match self.other_names.iter().find(|(other, _)| Some(*other) == slip) {
            Some((other, span)) => Error::new(self.text, *span, message)
                .with_help(format!("`{other}` is read as a type; did you mean `{name}`?")),
            None => Error::new(self.text, whole.span, message).with_help(format!(
                "bind an argument with `args({name}, ..)` or an annotation with \
                 `@annotation({name})`"
            )),
        }
    }
}
