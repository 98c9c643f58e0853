//! What the container reports.

use std::error::Error;
use std::fmt;
use std::sync::Arc;

pub type BoxError = Box<dyn Error + Send + Sync>;

/// One thing that is wrong: a headline, then any lines of detail and the way out.
///
/// Any error converts into one, so a post-processor can write `.map_err(Fault::from)?`.
#[derive(Clone)]
pub struct Fault {
    message: String,
    cause: Option<Arc<dyn Error + Send + Sync>>,
}

impl Fault {
    /// A fault with this text, which may have several lines.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), cause: None }
    }

    /// The error that a factory, hook or listener returned. Its text is part of the fault's.
    pub fn cause(&self) -> Option<&(dyn Error + Send + Sync + 'static)> {
        self.cause.as_deref()
    }

    pub(crate) fn caused_by(cause: BoxError) -> Self {
        let mut message = cause.to_string();
        for source in std::iter::successors(cause.source(), |&error| error.source()) {
            let source = source.to_string();
            if !message.contains(&source) {
                message = format!("{message}: {source}");
            }
        }
        Self { message, cause: Some(cause.into()) }
    }

    /// Puts `headline` before the text.
    pub(crate) fn under(mut self, headline: impl fmt::Display) -> Self {
        self.message = format!("{headline}: {}", self.message);
        self
    }

    /// Adds an indented line of detail.
    pub(crate) fn line(mut self, line: impl fmt::Display) -> Self {
        self.message.push_str(&format!("\n  {line}"));
        self
    }

    pub(crate) fn at(self, source: impl fmt::Display) -> Self {
        self.line(format_args!("at {source}"))
    }

    pub(crate) fn help(self, way_out: impl fmt::Display) -> Self {
        self.line(format_args!("help: {way_out}"))
    }

    /// Adds a heading and the first few of `items` below it, if there are any.
    pub(crate) fn list<T: fmt::Display>(
        mut self,
        heading: &str,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Self {
        const SHOWN: usize = 10;
        let items = items.into_iter();
        let count = items.len();
        if count > 0 {
            self = self.line(format_args!("{heading}:"));
        }
        for item in items.take(SHOWN) {
            self = self.line(format_args!("  {item}"));
        }
        if count > SHOWN { self.line(format_args!("  and {} more", count - SHOWN)) } else { self }
    }
}

impl<E: Error + Send + Sync + 'static> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::caused_by(Box::new(error))
    }
}

impl From<Fault> for Vec<Fault> {
    fn from(fault: Fault) -> Self {
        vec![fault]
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Why a refresh failed: every fault that it found.
#[derive(Clone)]
pub struct RefreshError(pub(crate) Vec<Fault>);

impl RefreshError {
    /// The faults, in the order found.
    pub fn faults(&self) -> &[Fault] {
        &self.0
    }
}

impl fmt::Display for RefreshError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_faults(f, "the context cannot be refreshed", &self.0)
    }
}

/// What went wrong in closing a context or a scope.
#[derive(Clone)]
pub struct CloseError(Vec<Fault>);

impl CloseError {
    /// The faults, in the order found.
    pub fn faults(&self) -> &[Fault] {
        &self.0
    }

    pub(crate) fn unless_empty(faults: Vec<Fault>) -> Result<(), Self> {
        if faults.is_empty() { Ok(()) } else { Err(Self(faults)) }
    }
}

impl fmt::Display for CloseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_faults(f, "closing failed", &self.0)
    }
}

fn write_faults(f: &mut fmt::Formatter<'_>, headline: &str, faults: &[Fault]) -> fmt::Result {
    if let [only] = faults {
        return write!(f, "{headline}: {only}");
    }
    write!(f, "{headline}: {} faults", faults.len())?;
    faults.iter().zip(1..).try_for_each(|(fault, number)| write!(f, "\n\n{number}. {fault}"))
}

/// Why a bean could not be had, or an event not delivered.
#[derive(Clone)]
pub struct BeanError {
    kind: BeanErrorKind,
    pub(crate) faults: Vec<Fault>,
}

/// The sort of a [`BeanError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BeanErrorKind {
    /// No bean has that type or name.
    Missing,
    /// Several beans have that type, and none is preferred.
    Ambiguous,
    /// The bean is proxied, and would not work properly as the type asked for.
    Withheld,
    /// The bean's scope is not open here.
    OutOfScope,
    /// Building the bean has to await, and the call was not async.
    NeedsAsync,
    /// The bean was asked for by code that runs as part of building it.
    Cycle,
    /// A factory, hook, post-processor or listener failed or panicked.
    Failed,
    /// The context is closed.
    Closed,
}

impl BeanError {
    pub(crate) fn new(kind: BeanErrorKind, faults: impl Into<Vec<Fault>>) -> Self {
        Self { kind, faults: faults.into() }
    }

    pub(crate) fn failed(faults: impl Into<Vec<Fault>>) -> Self {
        Self::new(BeanErrorKind::Failed, faults)
    }

    pub(crate) fn closed() -> Self {
        let fault = Fault::new("the context is closed")
            .help("keep the `ApplicationContext` alive for as long as its beans need it");
        Self::new(BeanErrorKind::Closed, fault)
    }

    pub(crate) fn map(self, change: impl FnMut(Fault) -> Fault) -> Self {
        Self::new(self.kind, self.faults.into_iter().map(change).collect::<Vec<_>>())
    }

    /// What sort of error it is.
    pub fn kind(&self) -> BeanErrorKind {
        self.kind
    }

    /// The faults: one, unless a post-processor gave more.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }
}

impl fmt::Display for BeanError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.faults.as_slice() {
            [only] => only.fmt(f),
            several => write_faults(f, "the bean cannot be built", several),
        }
    }
}

impl Error for RefreshError {}
impl Error for CloseError {}
impl Error for BeanError {}

// `unwrap` and a `main` that returns an error both print `Debug`, so it is the readable text.
macro_rules! debug_as_display {
    ($($name:ty),*) => {$(
        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}

debug_as_display!(Fault, RefreshError, CloseError, BeanError);
