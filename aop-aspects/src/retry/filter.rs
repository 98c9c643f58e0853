//! Which errors are worth another attempt.

use std::error::Error;
use std::sync::Arc;
use std::{fmt, io, iter};

use aop_core::AdviceError;
use aop_core::advice::Value;
use aop_core::meta::{TypeInfo, ValueInfo};

#[derive(Clone)]
pub(super) struct Filter {
    wanted: TypeInfo,
    searches_sources: bool,
    accepts: Arc<dyn Fn(&Value<'_>) -> bool + Send + Sync>,
}

impl Filter {
    pub fn on_error<E: 'static>(test: impl Fn(&E) -> bool + Send + Sync + 'static) -> Self {
        let accepts = Arc::new(move |error: &Value<'_>| error.get().is_some_and(&test));
        Self { wanted: TypeInfo::of::<E>(), searches_sources: false, accepts }
    }

    pub fn on_cause<E: Error + 'static>(test: impl Fn(&E) -> bool + Send + Sync + 'static) -> Self {
        let accepts = Arc::new(move |error: &Value<'_>| {
            iter::successors(error.as_error(), |&error| error.source())
                .filter_map(unwrap)
                .any(&test)
        });
        Self { wanted: TypeInfo::of::<E>(), searches_sources: true, accepts }
    }

    /// Refuses a method whose errors the filter could never see.
    pub fn check(&self, error: &ValueInfo) -> Result<(), String> {
        let (wanted, found) = (self.wanted.short_name(), error.type_info().short_name());
        match self.searches_sources {
            true if !error.is_error() => Err(format!(
                "its filter looks for a `{wanted}` among the sources of `{found}`, which is not an \
                 `Error`\nhelp: use `when` with a `&{found}`"
            )),
            false if error.seen_as() != Some(self.wanted) => Err(format!(
                "its filter takes a `{wanted}`, and the method fails with `{found}`\n\
                 help: take a `&{found}`, or use `when_caused_by` to look inside it"
            )),
            _ => Ok(()),
        }
    }

    pub fn accepts(&self, error: &Value<'_>) -> bool {
        (self.accepts)(error)
    }
}

/// Looks inside the two wrappers whose `source` skips the error that they hold.
fn unwrap<'a, E: Error + 'static>(error: &'a (dyn Error + 'static)) -> Option<&'a E> {
    error
        .downcast_ref()
        .or_else(|| error.downcast_ref::<AdviceError>()?.downcast_ref())
        .or_else(|| unwrap(error.downcast_ref::<io::Error>()?.get_ref()?))
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Filter").field(&self.wanted).finish()
    }
}
