//! The shape of an aspect that has one annotation and no settings of its own.

/// Declares the aspect type. `weave` takes its [`Rules`](crate::rules::Rules) and its
/// definition, and returns the definition with the advisors.
macro_rules! simple_aspect {
    (
        $(#[$documentation:meta])*
        pub struct $aspect:ident for $annotation:ident, order $order:ident, weave $weave:expr;
    ) => {
        $(#[$documentation])*
        #[derive(Clone, Debug)]
        #[must_use]
        pub struct $aspect {
            rules: $crate::rules::Rules<$annotation>,
            order: i32,
        }

        impl $aspect {
            #[doc = concat!("Serves the methods that carry [`", stringify!($annotation), "`].")]
            pub fn new() -> Self {
                Self { rules: $crate::rules::Rules::default(), order: $crate::order::$order }
            }

            /// Serves the methods that `pointcut` chooses as if they carried `settings`.
            ///
            /// A method's own annotation wins, and then the earliest `apply`. Weaving fails if
            /// that leaves the pointcut no method.
            #[track_caller]
            pub fn apply(
                mut self,
                pointcut: impl aop_core::advice::IntoPointcut,
                settings: $annotation,
            ) -> Self {
                self.rules.add(pointcut, settings);
                self
            }

            #[doc = concat!(
                "Sets its order in place of [`order::", stringify!($order),
                "`](crate::order::", stringify!($order), ")."
            )]
            pub fn order(mut self, order: i32) -> Self {
                self.order = order;
                self
            }
        }

        impl Default for $aspect {
            fn default() -> Self {
                Self::new()
            }
        }

        // Makes a bean of this type count as an aspect, however it was defined.
        #[aop_core::component]
        impl aop_core::Aspect for $aspect {
            fn define(self: std::sync::Arc<Self>) -> aop_core::advice::AspectDefinition {
                let weave: fn(&$crate::rules::Rules<$annotation>, _) -> _ = $weave;
                weave(&self.rules, aop_core::advice::AspectDefinition::new(&self).order(self.order))
            }
        }

        impl aop_core::meta::NeedsAspect for $annotation {
            const ADVICE: &'static str =
                concat!("add `.aspect(", stringify!($aspect), "::new())` to the builder or factory");
        }
    };
}
pub(crate) use simple_aspect;
