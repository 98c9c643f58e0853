use std::sync::{Arc, Mutex};

use aop_core::context::BeanBuilder;
use aop_core::{ApplicationContext, BeanDefinition, ContextBuilder};

/// A builder that the test process's own environment variables cannot reach.
pub fn builder() -> ContextBuilder {
    ApplicationContext::builder().env_vars(Vec::<(String, String)>::new())
}

/// The path of a module beside the caller.
macro_rules! here {
    ($module:ident) => {
        concat!(module_path!(), "::", stringify!($module))
    };
}
pub(crate) use here;

/// What happened, in order. Clones share it.
#[derive(Clone, Default)]
pub struct Trace(Arc<Mutex<Vec<String>>>);

impl Trace {
    pub fn push(&self, entry: impl Into<String>) {
        self.0.lock().unwrap().push(entry.into());
    }

    /// The entries since the last call.
    pub fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }

    /// A builder with this trace as a bean.
    pub fn builder(&self) -> ContextBuilder {
        builder().register(BeanDefinition::instance(self.clone()))
    }

    /// A bean that records its pre-destroy hook.
    pub fn closing<T: 'static>(&self, name: &'static str, bean: BeanBuilder<T>) -> BeanBuilder<T> {
        let trace = self.clone();
        bean.named(name).pre_destroy(move |_| trace.push(format!("destroy {name}")))
    }
}

/// Records that it is dropped.
pub struct Tracked(pub &'static str, pub Trace);

impl Drop for Tracked {
    fn drop(&mut self) {
        self.1.push(format!("drop {}", self.0));
    }
}

pub fn names(context: &ApplicationContext) -> Vec<&str> {
    context.definitions().iter().map(BeanDefinition::name).collect()
}

/// The text of a failed refresh.
#[track_caller]
pub fn refusal(builder: ContextBuilder) -> String {
    builder.refresh().expect_err("the refresh should fail").to_string()
}

#[track_caller]
pub fn assert_says(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}
