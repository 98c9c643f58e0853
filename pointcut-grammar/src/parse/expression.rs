use super::{Builder, Pair, Rule, next, parts, span_of};
use crate::tree::unraw;
use crate::{
    Error, Execution, Expression, ExpressionKind, Modifier, ModifierKind, NamePattern, Reference,
    Span, TypeKind, TypePattern,
};

impl Builder<'_> {
    pub(super) fn expression(&mut self, pair: Pair<'_>, level: usize) -> Result<Expression, Error> {
        let span = span_of(&pair);
        let join = match pair.as_rule() {
            Rule::any_of => ExpressionKind::Or,
            Rule::all_of => ExpressionKind::And,
            Rule::operand => return self.operand(pair, level),
            _ => {
                self.count(1, level, span)?;
                return Ok(Expression { kind: self.designator(pair, level)?, span });
            }
        };
        let operands = parts(pair).map(|operand| self.expression(operand, level));
        let mut operands = operands.collect::<Result<Vec<_>, _>>()?;
        if operands.len() == 1 {
            return Ok(operands.remove(0));
        }
        self.count(1, level, span)?;
        Ok(Expression { kind: join(operands), span })
    }

    fn operand(&mut self, pair: Pair<'_>, level: usize) -> Result<Expression, Error> {
        let span = span_of(&pair);
        let mut parts = parts(pair).peekable();
        let mut negations = Vec::new();
        while let Some(not) = parts.next_if(|part| part.as_rule() == Rule::not) {
            negations.push(not.as_span().start());
            self.count(1, level + negations.len(), span_of(&not))?;
        }
        let inner = next(&mut parts);
        let is_group = inner.as_rule() == Rule::any_of;
        let level = level + negations.len().max(usize::from(is_group));
        self.count(0, level, Span::of_char(self.text, span.start))?;
        let inner = self.expression(inner, level)?;
        Ok(negations.into_iter().rev().fold(inner, |inner, start| Expression {
            kind: ExpressionKind::Not(Box::new(inner)),
            span: Span::new(start, span.end),
        }))
    }

    fn designator(&mut self, pair: Pair<'_>, level: usize) -> Result<ExpressionKind, Error> {
        if pair.as_rule() == Rule::reference {
            return Ok(ExpressionKind::Reference(reference(pair, level)));
        }
        let mut parts = parts(pair);
        let word = next(&mut parts).as_str();
        if word == "execution" {
            return Ok(ExpressionKind::Execution(Box::new(self.execution(parts, level)?)));
        }
        let inside = next(&mut parts);
        let of_type = match word {
            "bean" => return Ok(ExpressionKind::Bean(bean_name(inside.as_str()))),
            "args" => return self.list(inside, level).map(ExpressionKind::Args),
            "@args" => return self.list(inside, level).map(ExpressionKind::AtArgs),
            "within" => ExpressionKind::Within,
            "target" => ExpressionKind::Target,
            "this" => ExpressionKind::This,
            "@annotation" => ExpressionKind::AtAnnotation,
            "@within" => ExpressionKind::AtWithin,
            _ => ExpressionKind::AtTarget,
        };
        self.type_pattern(inside, level).map(of_type)
    }

    fn execution<'t>(
        &mut self,
        pieces: impl Iterator<Item = Pair<'t>>,
        level: usize,
    ) -> Result<Execution, Error> {
        let mut pieces = pieces.peekable();
        let mut modifiers = Vec::new();
        while let Some(modifier) = pieces.next_if(|part| part.as_rule() == Rule::modifier) {
            modifiers.push(self.modifier(modifier, level)?);
        }
        let returns = self.type_pattern(next(&mut pieces), level)?;
        if &self.text[returns.span.range()] == "fn" {
            return Err(Error::new(self.text, returns.span, "expected a return type, found `fn`")
                .with_help("write `*` for any return type: `execution(* name(..))`"));
        }

        let mut method = parts(next(&mut pieces)).peekable();
        let owner = match method.next_if(|part| part.as_rule() != Rule::segment) {
            Some(package) if package.as_rule() == Rule::package => {
                Some(self.open_ended_path(package, &next(&mut method), level)?)
            }
            Some(owner) => Some(self.type_pattern(owner, level)?),
            None => None,
        };
        let name = NamePattern::new(unraw(next(&mut method).as_str()));
        let parameters = self.list(next(&mut method), level)?;
        let throws = pieces.next().map(|throws| self.type_pattern(throws, level)).transpose()?;
        Ok(Execution { modifiers, returns, owner, name, parameters, throws })
    }

    fn modifier(&mut self, pair: Pair<'_>, level: usize) -> Result<Modifier, Error> {
        let mut pieces = parts(pair).peekable();
        let negated = pieces.next_if(|part| part.as_rule() == Rule::not).is_some();
        let word = next(&mut pieces);
        let kind = match word.as_rule() {
            Rule::public => ModifierKind::Public,
            Rule::asynchronous => ModifierKind::Async,
            _ => ModifierKind::Annotation(self.type_pattern(next(&mut parts(word)), level)?),
        };
        Ok(Modifier { negated, kind })
    }

    /// The owner in `shop..name(..)`.
    fn open_ended_path(
        &mut self,
        package: Pair<'_>,
        gap: &Pair<'_>,
        level: usize,
    ) -> Result<TypePattern, Error> {
        let span = Span::new(package.as_span().start(), gap.as_span().end());
        self.count(1, level, span)?;
        let mut path = super::types::path(package);
        path.segments.push(crate::Segment::Gap);
        Ok(TypePattern { kind: TypeKind::Path(path), span })
    }
}

fn bean_name(written: &str) -> NamePattern {
    let is_quoted = written.starts_with(['\'', '"']);
    NamePattern::new(if is_quoted { &written[1..written.len() - 1] } else { written })
}

fn reference(pair: Pair<'_>, level: usize) -> Reference {
    let mut name_span = span_of(&pair);
    let (mut aspect, mut arguments) = (Vec::new(), Vec::new());
    for part in parts(pair) {
        let word = unraw(part.as_str());
        if part.as_rule() == Rule::identifier {
            name_span.end = part.as_span().end();
            aspect.push(word.to_owned());
        } else {
            arguments.push((word != "_" && word != "*").then(|| word.to_owned()));
        }
    }
    let name = aspect.pop().unwrap_or_default();
    Reference { aspect, name, arguments, name_span, level }
}
