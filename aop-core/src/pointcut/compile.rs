//! From a text to its nodes, with named pointcuts filled in and their bindings passed on.

use std::collections::HashMap;
use std::sync::Arc;

use pointcut_grammar::{Error, Expression, ExpressionKind, Reference, Span, TypePattern};

use super::designator::{Binding, Designator, Place};
use super::execution::Part;
use super::named::{self, DEFINITIONS, Parameter, Scope, Visible};
use super::node::{Kind, Node};
use super::types::Source;

/// Each named pointcut is compiled once for each way in which it is given bindings.
type Compiled = HashMap<(usize, Vec<Binding>), Arc<Node>>;

pub(super) fn compile(
    text: &str,
    scope: Option<Scope>,
    parameters: &[Parameter],
) -> Result<Node, Error> {
    // This rules out cycles and anything past the limits, so the recursion below is bounded.
    let names: Vec<_> = parameters.iter().map(|parameter| parameter.name).collect();
    pointcut_grammar::check_in(text, &names, &Visible(scope))?;

    let bindings: Vec<_> = (parameters.iter().enumerate())
        .map(|(index, parameter)| Binding { parameter: Some(index), wanted: parameter.wanted })
        .collect();
    let compiler = Compiler { text: text.into(), scope, parameters, bindings: &bindings };
    let kind = compiler.kind(&text.parse()?, &mut Compiled::new())?;
    let start = text.len() - text.trim_start().len();
    Ok(Node { kind, source: compiler.text, range: start..text.trim_end().len() })
}

/// Compiles one text.
struct Compiler<'a> {
    text: Arc<str>,
    scope: Option<Scope>,
    parameters: &'a [Parameter],
    /// What each of `parameters` stands for.
    bindings: &'a [Binding],
}

impl Compiler<'_> {
    fn node(&self, expression: &Expression, compiled: &mut Compiled) -> Result<Arc<Node>, Error> {
        let kind = self.kind(expression, compiled)?;
        Ok(Arc::new(Node { kind, source: Arc::clone(&self.text), range: expression.span.range() }))
    }

    fn kind(&self, expression: &Expression, compiled: &mut Compiled) -> Result<Kind, Error> {
        match &expression.kind {
            ExpressionKind::Or(operands) => self.operands(operands, compiled).map(Kind::Or),
            ExpressionKind::And(operands) => self.operands(operands, compiled).map(Kind::And),
            ExpressionKind::Not(operand) => self.node(operand, compiled).map(Kind::Not),
            ExpressionKind::Reference(reference) => {
                self.reference(reference, expression.span, compiled).map(Kind::Named)
            }
            _ => self.designator(expression),
        }
    }

    fn operands(
        &self,
        all: &[Expression],
        compiled: &mut Compiled,
    ) -> Result<Vec<Arc<Node>>, Error> {
        let mut nodes = Vec::with_capacity(all.len());
        for operand in all {
            nodes.push(self.node(operand, compiled)?);
        }
        Ok(nodes)
    }

    fn designator(&self, expression: &Expression) -> Result<Kind, Error> {
        let source = self.source();
        let places = |patterns| Source::list(patterns, |pattern| self.place(pattern));
        let designator = match &expression.kind {
            ExpressionKind::Execution(execution) => {
                Part::all_of(execution, source, expression.span).map(Designator::Execution)
            }
            ExpressionKind::Bean(name) => Ok(Designator::Bean(name.clone())),
            ExpressionKind::Within(pattern) => source.type_test(pattern).map(Designator::Within),
            ExpressionKind::Target(pattern) => source.type_test(pattern).map(Designator::Target),
            ExpressionKind::This(pattern) => source.type_test(pattern).map(Designator::This),
            ExpressionKind::Args(patterns) => places(patterns).map(Designator::Args),
            ExpressionKind::AtArgs(patterns) => places(patterns).map(Designator::AtArgs),
            ExpressionKind::AtAnnotation(pattern) => {
                self.place(pattern).map(Designator::AtAnnotation)
            }
            ExpressionKind::AtWithin(pattern) | ExpressionKind::AtTarget(pattern) => {
                self.place(pattern).map(Designator::AtType)
            }
            _ => Err(source.too_new(expression.span)),
        };
        Ok(Kind::Designator(Box::new(designator?)))
    }

    fn source(&self) -> Source<'_> {
        Source { text: &self.text, crate_name: self.scope.map(|scope| scope.crate_name) }
    }

    fn binding(&self, name: &str) -> Option<Binding> {
        let is_named = |parameter: &Parameter| parameter.name.trim_start_matches("r#") == name;
        self.parameters.iter().position(is_named).map(|index| self.bindings[index])
    }

    fn place(&self, pattern: &TypePattern) -> Result<Place, Error> {
        match pattern.as_name().and_then(|name| self.binding(name)) {
            Some(binding) => Ok(Place::Binding(binding)),
            None => self.source().type_test(pattern).map(Place::Pattern),
        }
    }

    fn reference(
        &self,
        reference: &Reference,
        span: Span,
        compiled: &mut Compiled,
    ) -> Result<Arc<Node>, Error> {
        let number = named::resolve(self.scope, &self.text, reference)?;
        let definition = &DEFINITIONS[number];
        let key = (number, self.pass_on(reference, span, &definition.parameters)?);
        if let Some(node) = compiled.get(&key) {
            return Ok(Arc::clone(node));
        }
        let compiler = Compiler {
            text: definition.text.into(),
            scope: Some(definition.scope),
            parameters: &definition.parameters,
            bindings: &key.1,
        };
        let node = compiler.node(&definition.text.parse()?, compiled)?;
        compiled.insert(key, Arc::clone(&node));
        Ok(node)
    }

    /// A value must have the type that the named pointcut declares and the one its taker wants.
    fn pass_on(
        &self,
        reference: &Reference,
        span: Span,
        declared: &[Parameter],
    ) -> Result<Vec<Binding>, Error> {
        let pass = |(argument, declared): (&Option<String>, &Parameter)| {
            let name = argument.as_deref().unwrap_or("_");
            let given = argument.as_ref().and_then(|name| self.binding(name));
            let given = given.unwrap_or(Binding { parameter: None, wanted: None });
            match (given.wanted, declared.wanted) {
                (Some(wanted), Some(bound)) if wanted != bound => {
                    let callee = &reference.name;
                    let message =
                        format!("`{name}` is a `&{wanted}`, but `{callee}` binds a `&{bound}`");
                    Err(Error::new(&self.text, span, message))
                }
                (wanted, bound) => Ok(Binding { wanted: wanted.or(bound), ..given }),
            }
        };
        reference.arguments.iter().zip(declared).map(pass).collect()
    }
}
