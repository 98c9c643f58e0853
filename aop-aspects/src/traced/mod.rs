//! A `tracing` span for each call.

use std::convert::Infallible;
use std::fmt;

use aop_core::advice::{AsyncInterceptor, Failure};
use aop_core::{Advice, AsyncInvocation, JoinPoint, Outcome};
use tracing::field::{Empty, display};
use tracing::{Instrument, Level, Span};

use crate::simple_aspect::simple_aspect;
use crate::stopwatch::{Stopwatch, outcome_name};

/// Runs each call of a method in a span named `call`, and ends it with an event.
///
/// The span's fields are `bean`, `method`, `arguments` and, once known, `outcome`, `error` and
/// `duration_ms`. A `#[sensitive]` argument shows as `<sensitive>`.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Traced {
    level: Level,
    shows_arguments: bool,
}

impl Traced {
    /// Traces at the level `INFO`.
    pub const fn new() -> Self {
        Self { level: Level::INFO, shows_arguments: true }
    }

    /// Sets the level of the span and its event.
    pub const fn level(mut self, level: Level) -> Self {
        self.level = level;
        self
    }

    /// Leaves out the `arguments` field.
    pub const fn without_arguments(mut self) -> Self {
        self.shows_arguments = false;
        self
    }
}

impl Default for Traced {
    fn default() -> Self {
        Self::new()
    }
}

simple_aspect! {
    /// Traces the calls of [`Traced`] methods, sync or async.
    ///
    /// ```
    /// use aop_aspects::{Traced, TracingAspect};
    ///
    /// let aspect = TracingAspect::new().apply("within(shop::..::*Service)", Traced::new());
    /// ```
    pub struct TracingAspect for Traced, order TRACED,
        weave |rules, aspect| rules.weave(aspect, |_, &traced| {
            Ok(Advice::intercept_async(Tracing(traced)).awaits_only_proceed())
        });
}

/// The macros of `tracing` take only a constant level.
macro_rules! at_level {
    ($level:expr, |$constant:ident| $body:expr) => {
        at_level!($level, $constant, $body, ERROR WARN INFO DEBUG)
    };
    ($level:expr, $constant:ident, $body:expr, $($name:ident)*) => {
        match $level {
            $(Level::$name => {
                const $constant: Level = Level::$name;
                $body
            })*
            _ => {
                const $constant: Level = Level::TRACE;
                $body
            }
        }
    };
}

struct Tracing(Traced);

impl Tracing {
    fn open_span(&self, at: &JoinPoint<'_>) -> Span {
        at_level!(self.0.level, |LEVEL| tracing::span!(
            LEVEL,
            "call",
            bean = at.bean_name(),
            method = at.method_name(),
            arguments = self.0.shows_arguments.then(|| display(Arguments(at))),
            outcome = Empty,
            error = Empty,
            duration_ms = Empty,
        ))
    }
}

impl AsyncInterceptor for Tracing {
    type Error = Infallible;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, Infallible> {
        let span = self.open_span(&call.join_point());
        let stopwatch = Stopwatch::start(|ending, elapsed| {
            span.record("outcome", outcome_name(ending));
            span.record("duration_ms", elapsed.as_micros() as f64 / 1000.0);
            at_level!(self.0.level, |LEVEL| tracing::event!(parent: &span, LEVEL, "finished"));
        });
        let outcome = call.proceed().instrument(span.clone()).await;
        if let Some(error) = call.join_point().error() {
            span.record("error", display(Failure::Error(error)));
        }
        stopwatch.stop(&outcome);
        Ok(outcome)
    }
}

struct Arguments<'a>(&'a JoinPoint<'a>);

impl fmt::Display for Arguments<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(")?;
        for (index, (name, value)) in self.0.arguments().enumerate() {
            write!(f, "{}{name}: {value:?}", if index == 0 { "" } else { ", " })?;
        }
        f.write_str(")")
    }
}
