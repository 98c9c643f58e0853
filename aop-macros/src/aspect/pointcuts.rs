//! Checks an aspect's pointcuts at compile time.

use pointcut_grammar::Named;
use syn::ext::IdentExt;

use super::attribute::Kind;
use super::model::{Aspect, Member};
use crate::support::Errors;

struct Text {
    name: String,
    pointcut: String,
    parameters: Vec<String>,
}

pub fn check(aspect: &Aspect, errors: &mut Errors) {
    if aspect.has_broken_pointcut {
        return;
    }
    let text = |member: &Member| Text {
        name: member.name.unraw().to_string(),
        pointcut: member.arguments.pointcut.value(),
        parameters: member.bound().map(|(parameter, _)| parameter.name()).collect(),
    };
    let texts: Vec<_> = aspect.members.iter().map(text).collect();
    let parameters: Vec<Vec<&str>> =
        texts.iter().map(|it| it.parameters.iter().map(String::as_str).collect()).collect();
    let all = || aspect.members.iter().zip(&texts).zip(&parameters);
    let named = all().filter(|((member, _), _)| member.arguments.kind == Kind::Pointcut);
    let named: Vec<_> = named
        .map(|((_, text), parameters)| Named::new(&text.name, &text.pointcut, parameters))
        .collect();

    let mut in_cycles: Vec<String> = Vec::new();
    for ((member, text), parameters) in all() {
        let Err(error) = pointcut_grammar::check(&text.pointcut, parameters, &named) else {
            continue;
        };
        if let Some(cycle) = error.cycle() {
            // Report it once, on a pointcut that is part of it.
            let is_member = member.arguments.kind == Kind::Pointcut && cycle.contains(&text.name);
            if !is_member || in_cycles.contains(&text.name) {
                continue;
            }
            in_cycles.extend_from_slice(cycle);
        }
        let unbound = member.bound().find(|(it, _)| error.unbound_parameter() == Some(&it.name()));
        match unbound {
            Some((parameter, _)) => {
                errors.at(&parameter.declared.pat, with_hint(member, &parameter.name(), &error))
            }
            None => errors.at(&member.arguments.pointcut, error),
        }
    }
}

fn with_hint(member: &Member, parameter: &str, error: &pointcut_grammar::Error) -> String {
    let (key, what) = match member.arguments.kind {
        _ if member.arguments.result.is_some() => return error.to_string(),
        Kind::AfterReturning => ("returning", "returned value"),
        Kind::AfterThrowing => ("throwing", "failure"),
        _ => return error.to_string(),
    };
    format!(
        "{error}\n  help: if it is for the {what}, add `{key} = \"{parameter}\"` to the attribute"
    )
}
