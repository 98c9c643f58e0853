//! Prints a tree in Rust's spelling, with the parentheses that it needs to parse back.

use std::fmt::{Display, Formatter, Result};

use super::{
    Arguments, Execution, Expression, ExpressionKind, Modifier, ModifierKind, PathPattern,
    Reference, Segment, TypeKind, TypePattern,
};
use crate::diagnose::DESIGNATORS;

/// Words that mean something else at the start of a type unless they are raw.
const TYPE_KEYWORDS: [&str; 10] =
    ["async", "dyn", "fn", "mut", "not", "pub", "public", "void", "*const", "*mut"];

fn separated<T>(
    f: &mut Formatter<'_>,
    items: &[T],
    separator: &str,
    mut write: impl FnMut(&mut Formatter<'_>, &T) -> Result,
) -> Result {
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            f.write_str(separator)?;
        }
        write(f, item)?;
    }
    Ok(())
}

fn grouped_if(f: &mut Formatter<'_>, grouped: bool, item: &dyn Display) -> Result {
    if grouped { write!(f, "({item})") } else { item.fmt(f) }
}

fn list(f: &mut Formatter<'_>, open: &str, items: &[TypePattern], close: &str) -> Result {
    f.write_str(open)?;
    separated(f, items, ", ", |f, item| item.fmt(f))?;
    f.write_str(close)
}

impl Expression {
    fn write_operand(&self, f: &mut Formatter<'_>) -> Result {
        grouped_if(f, matches!(self.kind, ExpressionKind::Or(_) | ExpressionKind::And(_)), self)
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (designator, pattern) = match &self.kind {
            ExpressionKind::Or(operands) => {
                return separated(f, operands, " || ", |f, operand| {
                    grouped_if(f, matches!(operand.kind, ExpressionKind::Or(_)), operand)
                });
            }
            ExpressionKind::And(operands) => {
                return separated(f, operands, " && ", |f, operand| operand.write_operand(f));
            }
            ExpressionKind::Not(operand) => {
                return f.write_str("!").and_then(|()| operand.write_operand(f));
            }
            ExpressionKind::Reference(reference) => return reference.fmt(f),
            ExpressionKind::Bean(name) => return write_bean(f, name.as_str()),
            ExpressionKind::Args(items) => return list(f, "args(", items, ")"),
            ExpressionKind::AtArgs(items) => return list(f, "@args(", items, ")"),
            ExpressionKind::Execution(execution) => ("execution", execution as &dyn Display),
            ExpressionKind::Within(pattern) => ("within", pattern as _),
            ExpressionKind::Target(pattern) => ("target", pattern as _),
            ExpressionKind::This(pattern) => ("this", pattern as _),
            ExpressionKind::AtAnnotation(pattern) => ("@annotation", pattern as _),
            ExpressionKind::AtWithin(pattern) => ("@within", pattern as _),
            ExpressionKind::AtTarget(pattern) => ("@target", pattern as _),
        };
        write!(f, "{designator}({pattern})")
    }
}

fn write_bean(f: &mut Formatter<'_>, name: &str) -> Result {
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || "_*-.".contains(c));
    let quote = match (is_plain, name.contains('\'')) {
        (true, _) => "",
        (false, false) => "'",
        (false, true) => "\"",
    };
    write!(f, "bean({quote}{name}{quote})")
}

impl Display for Reference {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let name = self.name.as_str();
        if self.aspect.is_empty() && (name == "not" || DESIGNATORS.contains(&name)) {
            f.write_str("r#")?;
        }
        for segment in &self.aspect {
            write!(f, "{segment}::")?;
        }
        write!(f, "{name}(")?;
        separated(f, &self.arguments, ", ", |f, name| f.write_str(name.as_deref().unwrap_or("_")))?;
        f.write_str(")")
    }
}

impl Display for Execution {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        for modifier in &self.modifiers {
            write!(f, "{modifier} ")?;
        }
        // What follows could be read as the parameters of a bare `Fn`, or as the auto trait of a
        // `dyn Trait+`.
        let returns = self.returns.to_string();
        let could_call = ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|end| returns.ends_with(end));
        let could_extend = returns.ends_with('+') && returns.contains("dyn ");
        grouped_if(f, could_call || could_extend || self.returns.is_junction(), &returns)?;
        f.write_str(" ")?;
        if let Some(owner) = &self.owner {
            let is_bare = match &owner.kind {
                TypeKind::Subtypes(of) => !matches!(&of.kind, TypeKind::Path(path) if path.is_dyn),
                _ => owner.is_plain_path(),
            };
            grouped_if(f, !is_bare, owner)?;
            f.write_str("::")?;
        } else if self.returns.kind == TypeKind::Never
            && TYPE_KEYWORDS.contains(&self.name.as_str())
        {
            // `! async()` would start a modifier.
            f.write_str("r#")?;
        }
        self.name.fmt(f)?;
        list(f, "(", &self.parameters, ")")?;
        self.throws.iter().try_for_each(|error| write!(f, " throws {error}"))
    }
}

impl Display for Modifier {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(if self.negated { "!" } else { "" })?;
        match &self.kind {
            ModifierKind::Public => f.write_str("pub"),
            ModifierKind::Async => f.write_str("async"),
            ModifierKind::Annotation(pattern) => {
                let is_bare = matches!(
                    &pattern.kind,
                    TypeKind::Any
                        | TypeKind::Path(PathPattern {
                            is_dyn: false,
                            arguments: Arguments::Any,
                            ..
                        })
                );
                f.write_str("@")?;
                grouped_if(f, !is_bare, pattern)
            }
        }
    }
}

impl TypePattern {
    fn is_junction(&self) -> bool {
        matches!(self.kind, TypeKind::Or(_) | TypeKind::And(_))
    }

    fn is_plain_path(&self) -> bool {
        match &self.kind {
            TypeKind::Any => true,
            TypeKind::Path(path) => {
                !path.is_dyn && !matches!(path.arguments, Arguments::Call { .. })
            }
            _ => false,
        }
    }

    fn write_after(&self, f: &mut Formatter<'_>, prefix: &str) -> Result {
        f.write_str(prefix)?;
        grouped_if(f, self.is_junction(), self)
    }
}

impl Display for TypePattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.kind {
            TypeKind::Any => f.write_str("*"),
            TypeKind::Rest => f.write_str(".."),
            TypeKind::Never => f.write_str("!"),
            TypeKind::Path(path) => path.fmt(f),
            TypeKind::Subtypes(of) => {
                let is_bare = match &of.kind {
                    TypeKind::Path(path) => !matches!(path.arguments, Arguments::Call { .. }),
                    TypeKind::Any | TypeKind::Tuple(_) => true,
                    _ => false,
                };
                grouped_if(f, !is_bare, of).and_then(|()| f.write_str("+"))
            }
            TypeKind::Reference { mutable, to } => {
                to.write_after(f, if *mutable { "&mut " } else { "&" })
            }
            TypeKind::Pointer { mutable, to } => {
                to.write_after(f, if *mutable { "*mut " } else { "*const " })
            }
            TypeKind::Sequence { element, length: None } => write!(f, "[{element}]"),
            TypeKind::Sequence { element, length: Some(n) } => write!(f, "[{element}; {n}]"),
            TypeKind::Tuple(fields) => {
                let needs_comma = matches!(&fields[..], [only] if only.kind != TypeKind::Rest);
                list(f, "(", fields, if needs_comma { ",)" } else { ")" })
            }
            TypeKind::Associated { name, value } => write!(f, "{name} = {value}"),
            TypeKind::Or(operands) => separated(f, operands, " || ", |f, operand| {
                grouped_if(f, matches!(operand.kind, TypeKind::Or(_)), operand)
            }),
            TypeKind::And(operands) => {
                separated(f, operands, " && ", |f, operand| operand.write_after(f, ""))
            }
            TypeKind::Not(operand) => operand.write_after(f, "!"),
        }
    }
}

impl Display for PathPattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(if self.is_dyn { "dyn " } else { "" })?;
        if let [Segment::Name(name)] = &self.segments[..]
            && TYPE_KEYWORDS.contains(&name.as_str())
            && !matches!(self.arguments, Arguments::Call { .. })
        {
            f.write_str("r#")?;
        }
        separated(f, &self.segments, "::", |f, segment| match segment {
            Segment::Name(name) => name.fmt(f),
            Segment::Gap => f.write_str(".."),
        })?;
        match &self.arguments {
            Arguments::Any => Ok(()),
            Arguments::Angled(arguments) => list(f, "<", arguments, ">"),
            Arguments::Call { parameters, output } => {
                list(f, "(", parameters, ")")?;
                output.iter().try_for_each(|output| output.write_after(f, " -> "))
            }
        }
    }
}
