use std::fmt;

/// Why a pointcut does not match a method: the part that failed, and what the method has instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    expression: String,
    reason: String,
    /// The named pointcuts that lead to the failing part, innermost first.
    through: Vec<String>,
    among_alternatives: bool,
}

impl Mismatch {
    pub(super) fn new(expression: &str, reason: String) -> Self {
        let expression = one_line(expression);
        Self { expression, reason, through: Vec::new(), among_alternatives: false }
    }

    pub(super) fn through(mut self, reference: &str) -> Self {
        self.through.push(one_line(reference));
        self
    }

    pub(super) fn among_alternatives(self) -> Self {
        Self { among_alternatives: true, ..self }
    }

    /// The sub-expression that failed. Where every side of an `||` fails, that of the nearest.
    pub fn expression(&self) -> &str {
        &self.expression
    }

    /// What the method has instead.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

pub(super) fn one_line(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.among_alternatives {
            f.write_str("no side of `||` matches; on the nearest, ")?;
        }
        write!(f, "`{}`", self.expression)?;
        for reference in &self.through {
            write!(f, " in `{reference}`")?;
        }
        write!(f, " fails: {}", self.reason)
    }
}
