use std::any::Any;
use std::str::FromStr;
use std::sync::Arc;
use std::{fmt, ops};

use pointcut_grammar::NamePattern;
use regex::Regex;

use super::designator::Designator;
use super::node::{Kind, Node};
use super::{Bound, Matcher, Mismatch, Parameter, PointcutError, Scope, compile};
use crate::meta::{MethodSite, TypeInfo};

/// Chooses the methods that an advice applies to.
///
/// Make one from an expression, a regex, method names, an annotation or a rule of your own, and
/// combine them with [`and`](Self::and), [`or`](Self::or) and `!`. A clone shares its original.
///
/// ```
/// use aop_core::Pointcut;
///
/// let services = Pointcut::parse("execution(* shop::..::*Service::*(..))")?;
/// let writes = services.and(!Pointcut::method_names(["get_*", "find*"]));
/// assert_eq!(
///     writes.to_string(),
///     "execution(* shop::..::*Service::*(..)) && !method_names(get_*, find*)"
/// );
/// # Ok::<(), aop_core::pointcut::PointcutError>(())
/// ```
#[derive(Clone)]
pub struct Pointcut {
    root: Arc<Node>,
    /// How many advice parameters it binds.
    parameters: usize,
}

impl Pointcut {
    /// Parses an expression. It may refer to any aspect's named pointcut, as `Aspect::name()`.
    ///
    /// # Errors
    /// If the text has a syntax error, passes a limit or refers to no one named pointcut.
    pub fn parse(text: &str) -> Result<Self, PointcutError> {
        Self::from_text(text, None, &[])
    }

    /// Chooses the methods whose whole qualified name matches a regular expression.
    ///
    /// It is tried on `path::Type::method` and on `path::Trait::method`, so `.*::get_\w+` chooses
    /// every getter.
    ///
    /// # Errors
    /// If the `regex` crate does not accept the pattern.
    pub fn regex(pattern: &str) -> Result<Self, PointcutError> {
        // On its own first: `a)(b` would pass inside the anchoring group, and errors should show
        // the user's text. The flag and line break end a trailing `#` comment.
        let regex = Regex::new(pattern)
            .and_then(|_| Regex::new(&format!("^(?:{pattern}(?x)\n)$")))
            .map_err(|error| PointcutError::regex(pattern, error))?;
        Ok(Self::leaf(Designator::Regex(regex), format!("regex({pattern})")))
    }

    /// Chooses the methods with any of these names, in which `*` is a wildcard.
    pub fn method_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let pattern = |name: &str| NamePattern::new(name.trim_start_matches("r#"));
        let names: Vec<_> = names.into_iter().map(|name| pattern(name.as_ref())).collect();
        let listed = names.iter().map(NamePattern::as_str).collect::<Vec<_>>().join(", ");
        Self::leaf(Designator::MethodNames(names), format!("method_names({listed})"))
    }

    /// Chooses the methods that carry an `A`, and all methods of the types that carry one.
    pub fn annotated<A: Any>() -> Self {
        let annotation = TypeInfo::of::<A>();
        let text = format!("annotated({})", annotation.short_name());
        Self::leaf(Designator::Annotated(annotation), text)
    }

    /// Chooses methods by a rule of your own. Reports and errors show its `description`.
    ///
    /// ```
    /// use aop_core::{Pointcut, meta::MethodSite};
    ///
    /// let wide = Pointcut::matching("more than three parameters", |site: &MethodSite| {
    ///     site.method().parameters().len() > 3
    /// });
    /// assert_eq!(wide.to_string(), "matching(more than three parameters)");
    /// ```
    pub fn matching(description: impl Into<String>, matcher: impl Matcher) -> Self {
        let text = format!("matching({})", description.into());
        Self::leaf(Designator::Custom(Box::new(matcher)), text)
    }

    /// Chooses the methods that both choose.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        let text = format!("{} && {}", self.text_in_and(), other.text_in_and());
        let operands = [&self, &other].map(|side| match &side.root.kind {
            Kind::And(all) => all.as_slice(),
            _ => std::slice::from_ref(&side.root),
        });
        let parameters = self.parameters.max(other.parameters);
        Self { parameters, ..Self::new(Kind::And(operands.concat()), text) }
    }

    /// Chooses the methods that either chooses.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        let operands = [&self, &other].map(|side| match &side.root.kind {
            Kind::Or(all) => all.as_slice(),
            _ => std::slice::from_ref(&side.root),
        });
        Self::new(Kind::Or(operands.concat()), format!("{self} || {other}"))
    }

    /// Whether it chooses the method.
    pub fn matches(&self, site: &MethodSite) -> bool {
        self.root.matches(site)
    }

    /// Which part keeps it from choosing the method; `None` if it does choose it.
    pub fn why_not(&self, site: &MethodSite) -> Option<Mismatch> {
        self.root.why_not(site)
    }

    /// Parses the pointcut of an advice, which must bind all of `parameters`.
    pub(crate) fn compile(
        text: &str,
        scope: Scope,
        parameters: &[Parameter],
    ) -> Result<Self, PointcutError> {
        Self::from_text(text, Some(scope), parameters)
    }

    /// If it chooses the method, where each parameter gets its value.
    pub(crate) fn bind(&self, site: &MethodSite) -> Option<Vec<Bound>> {
        if !self.matches(site) {
            return None;
        }
        let mut bound = vec![None; self.parameters];
        if !bound.is_empty() {
            self.root.bind(site, &mut bound);
        }
        bound.into_iter().collect()
    }

    /// `None` if it matches this method for no bean of this type.
    pub(crate) fn screen(&self, site: &MethodSite) -> Option<super::Screen> {
        super::Screen::of(&self.root, site)
    }

    /// Whether it asks for or binds this annotation: by name, and not under `!`.
    pub(crate) fn names_annotation(&self, annotation: TypeInfo) -> bool {
        self.root.names_annotation(annotation)
    }

    /// The `most` methods that come closest to being chosen, nearest first and then by name.
    pub(crate) fn nearest_misses<'a>(
        &self,
        sites: impl Iterator<Item = &'a MethodSite>,
        most: usize,
    ) -> Vec<(&'a MethodSite, Mismatch)> {
        let name =
            |site: &'a MethodSite| (site.bean_name(), site.method_name(), site.trait_type().name());
        let mut ranked: Vec<_> = sites.map(|site| (self.root.distance(site), site)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| name(a.1).cmp(&name(b.1))));
        let misses = ranked.into_iter().filter_map(|(_, site)| Some((site, self.why_not(site)?)));
        misses.take(most).collect()
    }

    fn from_text(
        text: &str,
        scope: Option<Scope>,
        parameters: &[Parameter],
    ) -> Result<Self, PointcutError> {
        let root = compile::compile(text, scope, parameters).map_err(PointcutError::expression)?;
        Ok(Self { root: Arc::new(root), parameters: parameters.len() })
    }

    fn new(kind: Kind, text: String) -> Self {
        let root = Node { kind, range: 0..text.len(), source: text.into() };
        Self { root: Arc::new(root), parameters: 0 }
    }

    fn leaf(designator: Designator, text: String) -> Self {
        Self::new(Kind::Designator(Box::new(designator)), text)
    }

    fn text_in_and(&self) -> String {
        match self.root.kind {
            Kind::Or(_) => format!("({self})"),
            _ => self.to_string(),
        }
    }
}

/// Chooses the methods that the operand does not.
impl ops::Not for Pointcut {
    type Output = Self;

    fn not(self) -> Self {
        let text = match self.root.kind {
            Kind::Or(_) | Kind::And(_) => format!("!({self})"),
            _ => format!("!{self}"),
        };
        Self::new(Kind::Not(self.root), text)
    }
}

impl FromStr for Pointcut {
    type Err = PointcutError;

    fn from_str(text: &str) -> Result<Self, PointcutError> {
        Self::parse(text)
    }
}

impl TryFrom<&str> for Pointcut {
    type Error = PointcutError;

    fn try_from(text: &str) -> Result<Self, PointcutError> {
        Self::parse(text)
    }
}

impl TryFrom<String> for Pointcut {
    type Error = PointcutError;

    fn try_from(text: String) -> Result<Self, PointcutError> {
        Self::parse(&text)
    }
}

/// A parsed pointcut prints as it was written.
impl fmt::Display for Pointcut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.root.text())
    }
}

impl fmt::Debug for Pointcut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pointcut").field(&self.root.text()).finish()
    }
}
