//! Counts and times calls, through the `metrics` facade.

use std::convert::Infallible;
use std::time::Duration;

use aop_core::advice::{AsyncInterceptor, Ending};
use aop_core::meta::MethodSite;
use aop_core::{Advice, AsyncInvocation, Outcome};
use metrics::{Key, Label, Level, Metadata};

use crate::simple_aspect::simple_aspect;
use crate::stopwatch::{Stopwatch, outcome_name};

/// Records each call of a method when it ends, under the labels `bean` and `method`.
///
/// | Metric | Kind |
/// | --- | --- |
/// | `aop_calls_total` | counter |
/// | `aop_errors_total` | counter, with an `outcome` label: `error`, `panic` or `cancelled` |
/// | `aop_call_duration_seconds` | histogram |
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Metered {
    prefix: &'static str,
}

impl Metered {
    /// Records under the default names.
    pub const fn new() -> Self {
        Self { prefix: "aop" }
    }

    /// Starts the metrics' names with `prefix` in place of `aop`.
    pub const fn prefix(mut self, prefix: &'static str) -> Self {
        self.prefix = prefix;
        self
    }
}

impl Default for Metered {
    fn default() -> Self {
        Self::new()
    }
}

simple_aspect! {
    /// Counts and times the calls of [`Metered`] methods, sync or async.
    ///
    /// ```
    /// use aop_aspects::{Metered, MetricsAspect};
    ///
    /// let aspect = MetricsAspect::new().apply("bean(*_repository)", Metered::new().prefix("db"));
    /// ```
    pub struct MetricsAspect for Metered, order METERED,
        weave |rules, aspect| rules.weave(aspect, |site, metered| {
            Ok(Advice::intercept_async(Meter::new(site, metered.prefix)).awaits_only_proceed())
        });
}

static METADATA: Metadata<'static> =
    Metadata::new(module_path!(), Level::INFO, Some(module_path!()));

/// It holds keys rather than handles, so that the recorder may be installed after weaving.
struct Meter {
    calls: Key,
    duration: Key,
    errors: [(Ending, Key); 3],
}

impl Meter {
    fn new(site: &MethodSite, prefix: &str) -> Self {
        let key = |name: &str, outcome: Option<&'static str>| {
            let bean = Label::new("bean", site.bean_name().to_owned());
            let mut labels = vec![bean, Label::new("method", site.method_name())];
            labels.extend(outcome.map(|outcome| Label::new("outcome", outcome)));
            Key::from_parts(format!("{prefix}_{name}"), labels)
        };
        Self {
            calls: key("calls_total", None),
            duration: key("call_duration_seconds", None),
            errors: [Ending::Failed, Ending::Panicked, Ending::Cancelled]
                .map(|ending| (ending, key("errors_total", Some(outcome_name(ending))))),
        }
    }

    fn record(&self, ending: Ending, elapsed: Duration) {
        metrics::with_recorder(|recorder| {
            recorder.register_counter(&self.calls, &METADATA).increment(1);
            recorder.register_histogram(&self.duration, &METADATA).record(elapsed);
            if let Some((_, errors)) = self.errors.iter().find(|(it, _)| *it == ending) {
                recorder.register_counter(errors, &METADATA).increment(1);
            }
        });
    }
}

impl AsyncInterceptor for Meter {
    type Error = Infallible;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Result<Outcome, Infallible> {
        let stopwatch = Stopwatch::start(|ending, elapsed| self.record(ending, elapsed));
        let outcome = call.proceed().await;
        stopwatch.stop(&outcome);
        Ok(outcome)
    }
}
