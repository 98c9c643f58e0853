//! From the syntax of a type pattern to its test.

use pointcut_grammar::{
    Arguments, Error, NamePattern, PathPattern, Segment, Span, TypeKind, TypePattern,
};

use super::{PathTest, TypeTest};
use crate::pointcut::sequence::Sequence;

/// The text that a pattern is from, and the crate that `crate::` means there.
#[derive(Clone, Copy)]
pub(in crate::pointcut) struct Source<'a> {
    pub text: &'a str,
    pub crate_name: Option<&'a str>,
}

impl Source<'_> {
    pub fn type_test(self, pattern: &TypePattern) -> Result<TypeTest, Error> {
        match &pattern.kind {
            TypeKind::Any => Ok(TypeTest::Any),
            TypeKind::Never => Ok(TypeTest::Never),
            TypeKind::Path(path) => self.path_type(path, pattern.span),
            TypeKind::Tuple(fields) => self.tuple(fields),
            TypeKind::Or(operands) => self.junction(operands, TypeTest::Or),
            TypeKind::And(operands) => self.junction(operands, TypeTest::And),
            _ => self.wrapper(pattern),
        }
    }

    /// The forms that hold one other pattern.
    fn wrapper(self, pattern: &TypePattern) -> Result<TypeTest, Error> {
        let (inner, wrap): (_, &dyn Fn(Box<TypeTest>) -> TypeTest) = match &pattern.kind {
            TypeKind::Not(operand) => (operand, &TypeTest::Not),
            TypeKind::Subtypes(of) => (of, &TypeTest::Subtypes),
            TypeKind::Reference { mutable, to } => {
                (to, &|to| TypeTest::Reference { mutable: *mutable, to })
            }
            TypeKind::Pointer { mutable, to } => {
                (to, &|to| TypeTest::Pointer { mutable: *mutable, to })
            }
            TypeKind::Sequence { element, length } => (element, &|element| TypeTest::Sequence {
                element,
                length: length.clone().map(Box::new),
            }),
            TypeKind::Associated { name, value } => {
                (value, &|value| TypeTest::Associated { name: name.as_str().into(), value })
            }
            _ => return Err(self.too_new(pattern.span)),
        };
        self.type_test(inner).map(|inner| wrap(Box::new(inner)))
    }

    pub fn type_list(self, patterns: &[TypePattern]) -> Result<Sequence<TypeTest>, Error> {
        Self::list(patterns, |pattern| self.type_test(pattern))
    }

    pub fn list<T>(
        patterns: &[TypePattern],
        lower: impl Fn(&TypePattern) -> Result<T, Error>,
    ) -> Result<Sequence<T>, Error> {
        let mut items = Vec::with_capacity(patterns.len());
        for pattern in patterns {
            items.push(if pattern.kind == TypeKind::Rest { None } else { Some(lower(pattern)?) });
        }
        Ok(items.into_iter().collect())
    }

    pub fn path(self, segments: Vec<Option<NamePattern>>, span: Span) -> Result<PathTest, Error> {
        PathTest::new(segments, self.crate_name).ok_or_else(|| {
            Error::new(self.text, span, "`crate` has a meaning only in an aspect's attributes")
                .with_help("write the crate's name, or leave it out")
        })
    }

    /// The syntax tree may gain forms that this crate does not know.
    pub fn too_new(self, span: Span) -> Error {
        Error::new(self.text, span, "this form needs a newer version of aop-core")
    }

    fn junction(
        self,
        patterns: &[TypePattern],
        join: fn(Vec<TypeTest>) -> TypeTest,
    ) -> Result<TypeTest, Error> {
        let mut tests = Vec::with_capacity(patterns.len());
        for pattern in patterns {
            tests.push(self.type_test(pattern)?);
        }
        Ok(join(tests))
    }

    fn tuple(self, fields: &[TypePattern]) -> Result<TypeTest, Error> {
        self.type_list(fields).map(|fields| TypeTest::Tuple(Box::new(fields)))
    }

    fn path_type(self, pattern: &PathPattern, span: Span) -> Result<TypeTest, Error> {
        let arguments = match &pattern.arguments {
            Arguments::Any => return self.path_with(None, pattern, span),
            Arguments::Angled(arguments) => self.type_list(arguments),
            Arguments::Call { parameters, output } => self.call(parameters, output.as_deref()),
            _ => Err(self.too_new(span)),
        };
        self.path_with(Some(arguments.map(Box::new)?), pattern, span)
    }

    fn path_with(
        self,
        arguments: Option<Box<Sequence<TypeTest>>>,
        pattern: &PathPattern,
        span: Span,
    ) -> Result<TypeTest, Error> {
        let segments = pattern.segments.iter().map(|segment| match segment {
            Segment::Name(name) => Some(name.clone()),
            _ => None,
        });
        let path = Box::new(self.path(segments.collect(), span)?);
        Ok(TypeTest::Path { is_dyn: pattern.is_dyn, path, arguments })
    }

    fn call(
        self,
        parameters: &[TypePattern],
        output: Option<&TypePattern>,
    ) -> Result<Sequence<TypeTest>, Error> {
        let output = match output {
            Some(output) => self.type_test(output)?,
            None => self.tuple(&[])?,
        };
        let parameters = self.tuple(parameters)?;
        Ok([Some(parameters), Some(output)].into_iter().collect())
    }
}
