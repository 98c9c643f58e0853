//! The named pointcuts of every aspect in the program, and how a reference finds one.

use std::sync::LazyLock;

use pointcut_grammar::{Error, Library, NamePattern, Named, Reference, nearest};

use super::types::Source;
use super::wording::quoted;
use crate::meta::TypeInfo;

/// The aspect in which a pointcut is written.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    /// The aspect's type, among whose pointcuts a bare `name()` is looked up.
    pub aspect: TypeInfo,
    /// What `crate::` stands for.
    pub crate_name: &'static str,
}

/// A parameter of an advice or a named pointcut, which the text must bind.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The word that binds it.
    pub name: &'static str,
    /// What the parameter refers to: `str` for a `&str`. `None` takes any type.
    pub wanted: Option<TypeInfo>,
}

/// What `#[pointcut]` records.
pub struct NamedPointcut {
    /// The aspect that defines it.
    pub scope: fn() -> Scope,
    /// The function's name.
    pub name: &'static str,
    /// The expression.
    pub text: &'static str,
    /// The function's parameters, in order.
    pub parameters: fn() -> Vec<Parameter>,
}

inventory::collect!(NamedPointcut);

pub(super) struct Definition {
    pub scope: Scope,
    pub name: &'static str,
    pub text: &'static str,
    pub parameters: Vec<Parameter>,
    parameter_names: Vec<&'static str>,
}

/// Sorted, so that nothing depends on the order of linking.
pub(super) static DEFINITIONS: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    let define = |record: &NamedPointcut| {
        let parameters = (record.parameters)();
        Definition {
            scope: (record.scope)(),
            name: record.name.trim_start_matches("r#"),
            text: record.text,
            parameter_names: parameters.iter().map(|parameter| parameter.name).collect(),
            parameters,
        }
    };
    let mut all: Vec<_> = inventory::iter::<NamedPointcut>.into_iter().map(define).collect();
    all.sort_by_key(|one| (one.scope.aspect.name(), one.name, one.text));
    all
});

impl Definition {
    fn as_named(&self) -> Named<'_> {
        Named::new(self.name, self.text, &self.parameter_names)
    }

    fn full_name(&self) -> String {
        format!("{}::{}()", self.scope.aspect.path(), self.name)
    }
}

/// The definitions, as seen from a text in the given aspect or in none.
pub(super) struct Visible(pub Option<Scope>);

impl Library for Visible {
    fn resolve(
        &self,
        from: Option<usize>,
        text: &str,
        reference: &Reference,
    ) -> Result<Option<usize>, Error> {
        let scope = from.map(|number| DEFINITIONS[number].scope).or(self.0);
        resolve(scope, text, reference).map(Some)
    }

    fn get(&self, number: usize) -> Named<'_> {
        DEFINITIONS[number].as_named()
    }
}

/// The index in [`DEFINITIONS`] of what `reference` means.
pub(super) fn resolve(
    scope: Option<Scope>,
    text: &str,
    reference: &Reference,
) -> Result<usize, Error> {
    if reference.aspect.is_empty() || reference.aspect == ["Self"] {
        let own = numbers(|one| scope.is_some_and(|scope| scope.aspect == one.scope.aspect));
        let named: Vec<_> = own.iter().map(|&number| DEFINITIONS[number].as_named()).collect();
        return Named::find(&named, text, reference).map(|index| own[index]);
    }

    let source = Source { text, crate_name: scope.map(|scope| scope.crate_name) };
    let segments = reference.aspect.iter().map(|segment| Some(NamePattern::new(segment)));
    let path = source.path(segments.collect(), reference.name_span)?;
    let in_aspect = numbers(|one| path.matches_type(one.scope.aspect));
    let mut found = in_aspect.clone();
    found.retain(|&number| DEFINITIONS[number].name == reference.name);

    // A full path must stay usable when it also reads as a short path into another crate.
    let written = reference.aspect.join("::");
    let is_exact = |&number: &usize| DEFINITIONS[number].scope.aspect.path() == written;
    if found.iter().any(is_exact) {
        found.retain(is_exact);
    }
    let error = |message: String| Error::new(text, reference.name_span, message);
    match found[..] {
        [only] => Ok(only),
        [] => Err(error(not_found(&written, &reference.name, &in_aspect))),
        _ => {
            let candidates = quoted(found.iter().map(|&number| DEFINITIONS[number].full_name()));
            Err(error(format!("`{written}::{}` is ambiguous", reference.name))
                .with_help(format!("it fits {candidates}; write more of the path")))
        }
    }
}

fn numbers(wanted: impl Fn(&Definition) -> bool) -> Vec<usize> {
    (0..DEFINITIONS.len()).filter(|&number| wanted(&DEFINITIONS[number])).collect()
}

fn not_found(aspect: &str, name: &str, in_aspect: &[usize]) -> String {
    if !in_aspect.is_empty() {
        let names = in_aspect.iter().map(|&number| DEFINITIONS[number].name);
        let guess = match nearest(name, names.clone()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("it has {}", quoted(names)),
        };
        return format!("`{aspect}` has no pointcut called `{name}`; {guess}");
    }
    let own_name = |path: &'static str| path.rsplit("::").next().unwrap_or(path);
    let aspects = DEFINITIONS.iter().map(|one| own_name(one.scope.aspect.path()));
    let near = nearest(aspect.rsplit("::").next().unwrap_or(aspect), aspects);
    let namesakes = || DEFINITIONS.iter().filter(|one| one.name == name);
    let meant = namesakes()
        .find(|one| Some(own_name(one.scope.aspect.path())) == near)
        .or_else(|| namesakes().next());
    let guess = meant.map(|one| format!("; did you mean `{}`?", one.full_name()));
    format!(
        "no aspect `{aspect}` with named pointcuts is in this program{}",
        guess.unwrap_or_default()
    )
}
