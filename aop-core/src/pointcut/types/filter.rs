use std::fmt;
use std::sync::Arc;

use super::{Source, Subject, TypeTest};
use crate::meta::TypeInfo;
use crate::pointcut::PointcutError;

/// A type pattern on its own, such as `shop::..::*Repository` or `Gateway+`.
#[derive(Clone)]
pub(crate) struct TypeFilter {
    text: Arc<str>,
    test: Arc<TypeTest>,
}

impl TypeFilter {
    pub fn parse(text: &str) -> Result<Self, PointcutError> {
        let source = Source { text, crate_name: None };
        let test = text.parse().and_then(|pattern| source.type_test(&pattern));
        Ok(Self { text: text.into(), test: Arc::new(test.map_err(PointcutError::expression)?) })
    }

    pub fn matches(&self, type_info: TypeInfo) -> bool {
        self.test.matches(Subject::of(type_info))
    }
}

impl fmt::Debug for TypeFilter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TypeFilter").field(&self.text).finish()
    }
}
