use super::{Builder, Pair, Rule, next, parts, span_of};
use crate::tree::unraw;
use crate::{Arguments, Error, NamePattern, PathPattern, Segment, Span, TypeKind, TypePattern};

impl Builder<'_> {
    pub(super) fn type_pattern(
        &mut self,
        pair: Pair<'_>,
        level: usize,
    ) -> Result<TypePattern, Error> {
        let span = span_of(&pair);
        self.count(0, level, span)?;
        let kind = match pair.as_rule() {
            Rule::type_any_of => return self.junction(pair, level, TypeKind::Or),
            Rule::type_all_of | Rule::throws => return self.junction(pair, level, TypeKind::And),
            Rule::type_operand | Rule::owner => return self.type_operand(pair, level),
            Rule::parenthesised => return self.group_or_tuple(pair, level + 1),
            Rule::rest => TypeKind::Rest,
            Rule::never => TypeKind::Never,
            Rule::path | Rule::package => simplified(path(pair), &self.text[span.range()]),
            Rule::named => simplified(self.path_type(pair, level)?, &self.text[span.range()]),
            Rule::callable => TypeKind::Path(self.path_type(pair, level)?),
            Rule::object => {
                let path = self.path_type(next(&mut parts(pair)), level)?;
                TypeKind::Path(PathPattern { is_dyn: true, ..path })
            }
            Rule::associated => {
                let mut parts = parts(pair);
                let name = next(&mut parts).as_str().trim_end_matches('=').trim_end();
                let value = Box::new(self.type_pattern(next(&mut parts), level)?);
                TypeKind::Associated { name: unraw(name).to_owned(), value }
            }
            _ => {
                let mut parts = parts(pair);
                let element = Box::new(self.type_pattern(next(&mut parts), level + 1)?);
                let length = parts.next().map(|length| NamePattern::new(unraw(length.as_str())));
                TypeKind::Sequence { element, length }
            }
        };
        self.node(kind, span, level)
    }

    pub(super) fn list(&mut self, pair: Pair<'_>, level: usize) -> Result<Vec<TypePattern>, Error> {
        parts(pair).map(|item| self.type_pattern(item, level)).collect()
    }

    fn node(&mut self, kind: TypeKind, span: Span, level: usize) -> Result<TypePattern, Error> {
        self.count(usize::from(!matches!(kind, TypeKind::Any | TypeKind::Rest)), level, span)?;
        Ok(TypePattern { kind, span })
    }

    fn junction(
        &mut self,
        pair: Pair<'_>,
        level: usize,
        join: fn(Vec<TypePattern>) -> TypeKind,
    ) -> Result<TypePattern, Error> {
        let mut span = span_of(&pair);
        span.start = span_of(&next(&mut parts(pair.clone()))).start;
        let mut operands = self.list(pair, level)?;
        if operands.len() == 1 {
            return Ok(operands.remove(0));
        }
        self.node(join(operands), span, level)
    }

    fn type_operand(&mut self, pair: Pair<'_>, level: usize) -> Result<TypePattern, Error> {
        let end = span_of(&pair).end;
        let mut parts = parts(pair).peekable();
        let mut prefixes = Vec::new();
        while let Some(prefix) =
            parts.next_if(|part| matches!(part.as_rule(), Rule::not | Rule::borrow | Rule::pointer))
        {
            self.count(1, level + prefixes.len() + 1, span_of(&prefix))?;
            prefixes.push(prefix);
        }

        let atom = next(&mut parts);
        let start = atom.as_span().start();
        let shares_level = !prefixes.is_empty() && atom.as_rule() == Rule::parenthesised;
        let level = level + prefixes.len() - usize::from(shares_level);
        let mut pattern = match parts.next_if(|part| part.as_rule() == Rule::generics) {
            Some(generics) => {
                let span = Span::new(start, span_of(&generics).end);
                let path = PathPattern { arguments: self.generics(generics, level)?, ..path(atom) };
                self.node(simplified(path, &self.text[span.range()]), span, level)?
            }
            None => self.type_pattern(atom, level)?,
        };
        if parts.next().is_some() {
            let kind = TypeKind::Subtypes(Box::new(pattern));
            pattern = self.node(kind, Span::new(start, end), level)?;
        }

        Ok(prefixes.into_iter().rev().fold(pattern, |inner, prefix| {
            let to = Box::new(inner);
            let mut words = prefix.as_str().split(|c: char| c.is_whitespace() || "&*".contains(c));
            let mutable = words.next_back() == Some("mut");
            let kind = match prefix.as_rule() {
                Rule::borrow => TypeKind::Reference { mutable, to },
                Rule::pointer => TypeKind::Pointer { mutable, to },
                _ => TypeKind::Not(to),
            };
            TypePattern { kind, span: Span::new(prefix.as_span().start(), end) }
        }))
    }

    fn group_or_tuple(&mut self, pair: Pair<'_>, level: usize) -> Result<TypePattern, Error> {
        let span = span_of(&pair);
        let list = next(&mut parts(pair));
        let has_comma = list.clone().into_inner().any(|part| part.as_rule() == Rule::comma);
        let mut fields = self.list(list, level)?;
        if !has_comma && matches!(&fields[..], [only] if only.kind != TypeKind::Rest) {
            return Ok(fields.remove(0));
        }
        // `()` holds nothing, so it is no deeper than `void`.
        self.node(TypeKind::Tuple(fields), span, level - 1)
    }

    /// A `named` or a `callable`.
    fn path_type(&mut self, pair: Pair<'_>, level: usize) -> Result<PathPattern, Error> {
        let mut parts = parts(pair);
        let head = next(&mut parts);
        if head.as_rule() == Rule::path {
            let generics = parts.next().map(|list| self.generics(list, level)).transpose()?;
            return Ok(PathPattern { arguments: generics.unwrap_or(Arguments::Any), ..path(head) });
        }
        let parameters = self.list(next(&mut parts), level + 1)?;
        let output = parts.next().map(|output| self.type_pattern(output, level + 1)).transpose()?;
        Ok(PathPattern {
            is_dyn: false,
            segments: vec![Segment::Name(NamePattern::new(head.as_str()))],
            arguments: Arguments::Call { parameters, output: output.map(Box::new) },
        })
    }

    fn generics(&mut self, pair: Pair<'_>, level: usize) -> Result<Arguments, Error> {
        let types = self.list(pair, level + 1)?;
        Ok(if types.is_empty() { Arguments::Any } else { Arguments::Angled(types) })
    }
}

pub(super) fn path(pair: Pair<'_>) -> PathPattern {
    let segments = parts(pair).map(|part| match part.as_rule() {
        Rule::gap => Segment::Gap,
        _ => Segment::Name(NamePattern::new(unraw(part.as_str()))),
    });
    PathPattern { is_dyn: false, segments: segments.collect(), arguments: Arguments::Any }
}

/// `*`, `_` and `void` are spelled like paths.
fn simplified(path: PathPattern, written: &str) -> TypeKind {
    match (&path.segments[..], &path.arguments) {
        ([Segment::Name(name)], Arguments::Any) if name.is_any() || name.as_str() == "_" => {
            TypeKind::Any
        }
        _ if written == "void" => TypeKind::Tuple(Vec::new()),
        _ => TypeKind::Path(path),
    }
}
