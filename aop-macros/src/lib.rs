//! The attribute macros of `aop-core`. Use them through that crate.
//!
//! Each macro parses its input, checks it into a model, and only then expands.

mod advisable;
mod annotate;
mod aspect;
mod component;
mod conditions;
mod configuration;
mod impl_record;
mod support;
mod tokens;

use proc_macro::TokenStream;

/// Attaches values to an item, for pointcuts to match and advice to read.
///
/// Any value of a `Send + Sync + 'static` type will do. It goes on structs and enums, on
/// `#[advisable]` traits and their methods, and on `#[component]` or `#[advisable]` impls and
/// their methods.
#[proc_macro_attribute]
pub fn annotate(args: TokenStream, item: TokenStream) -> TokenStream {
    annotate::expand(args.into(), item.into()).into()
}

/// Makes a struct a bean, offers it as a trait, or gives it a constructor, hooks and listeners.
///
/// **On a struct**, it lets a scan find it. Each field is `#[autowired]` (or
/// `#[autowired(qualifier = "name", qualifier = Annotation)]`), `#[value("${key:default}")]`,
/// `#[value(prefix = "key")]`, or unmarked, and then starts as `Default`.
///
/// | Key | Effect |
/// | --- | --- |
/// | `name = ".."`, `alias = ".."` | names it; the default is the type's name in snake case |
/// | `primary`, `fallback` | prefers it to other candidates, or them to it |
/// | `qualifier = ".."` | lets it answer to a qualifier |
/// | `order = 1` | its place in a `Vec` and among listeners |
/// | `scope = ".."`, `lazy` | how many instances there are, and when they are built |
/// | `depends_on = ".."` | builds another singleton first |
/// | `overrides = ".."` | takes the place of the bean of that name |
/// | `profile = ".."` | counts it only if the profile expression holds |
/// | `on_property = "..", having_value = ".."` | only if the property is set, or has that value |
/// | `on_bean = ..`, `on_missing_bean = ..` | only with, or without, a bean of that type or name |
/// | `on_missing_bean` | only if no other bean has its type or any of its traits |
/// | `condition = function` | only if a `fn(&Environment, &Definitions) -> bool` says so |
/// | `opt_in` | hides it from a scan's default filter |
/// | `prefix = ".."` | deserializes the whole struct from the properties under a key |
///
/// **On `impl Trait for Type`**, it offers every bean of that type as `dyn Trait`.
///
/// **On `impl Type`**, it reads [`macro@autowired`], [`macro@post_construct`],
/// [`macro@pre_destroy`] and [`macro@event_listener`].
#[proc_macro_attribute]
pub fn component(args: TokenStream, item: TokenStream) -> TokenStream {
    component::expand(args.into(), item.into(), "component").into()
}

/// A [`macro@component`] that holds business logic. Only its stereotype differs.
#[proc_macro_attribute]
pub fn service(args: TokenStream, item: TokenStream) -> TokenStream {
    component::expand(args.into(), item.into(), "service").into()
}

/// A [`macro@component`] that holds storage. Only its stereotype differs.
#[proc_macro_attribute]
pub fn repository(args: TokenStream, item: TokenStream) -> TokenStream {
    component::expand(args.into(), item.into(), "repository").into()
}

/// A [`macro@component`] that holds the handling of requests. Only its stereotype differs.
#[proc_macro_attribute]
pub fn controller(args: TokenStream, item: TokenStream) -> TokenStream {
    component::expand(args.into(), item.into(), "controller").into()
}

/// Marks a struct, and its `impl` block, as a source of [`macro@bean`] functions.
///
/// The struct is a [`macro@component`], whose conditions hold for its functions too. It has one
/// more key: `import(Other, ..)` takes further configurations or components along with it.
#[proc_macro_attribute]
pub fn configuration(args: TokenStream, item: TokenStream) -> TokenStream {
    configuration::expand(args.into(), item.into()).into()
}

/// Makes a bean of what a function of a `#[configuration] impl` returns.
///
/// The function may be async and may take `&self`; its parameters are injected. It returns a
/// `T`, an `Arc<T>` or a `Box<T>`, where `T` may be a trait object, or a `Result` of one.
///
/// It has the keys of [`macro@component`], but for `opt_in` and `prefix`. For a type that is not
/// yours, `post_construct`, `pre_destroy` and their `_async` forms each take a function.
#[proc_macro_attribute]
pub fn bean(_: TokenStream, item: TokenStream) -> TokenStream {
    component::outside_impl(item.into(), "bean", "configuration").into()
}

/// Marks the constructor of a component, whose parameters are injected.
///
/// It may be async, and returns `Self` or a `Result` of it. It goes in a `#[component] impl`.
#[proc_macro_attribute]
pub fn autowired(_: TokenStream, item: TokenStream) -> TokenStream {
    component::outside_impl(item.into(), "autowired", "component").into()
}

/// Marks a `&self` method to run once the bean is injected.
///
/// It may be async, and returns `()` or a `Result` of it. It goes in a `#[component] impl`.
#[proc_macro_attribute]
pub fn post_construct(_: TokenStream, item: TokenStream) -> TokenStream {
    component::outside_impl(item.into(), "post_construct", "component").into()
}

/// Marks a `&self` method to run when the bean's context or scope closes.
///
/// It may be async, and returns `()` or a `Result` of it. It goes in a `#[component] impl`.
#[proc_macro_attribute]
pub fn pre_destroy(_: TokenStream, item: TokenStream) -> TokenStream {
    component::outside_impl(item.into(), "pre_destroy", "component").into()
}

/// Marks a method `(&self, event: &E)` to be called for each published `E`.
///
/// It returns `()` or a `Result` of it, and takes `order = 1`. It goes in a `#[component] impl`.
#[proc_macro_attribute]
pub fn event_listener(_: TokenStream, item: TokenStream) -> TokenStream {
    component::outside_impl(item.into(), "event_listener", "component").into()
}

/// Lets proxies implement a trait, so that its methods can be advised.
///
/// It takes any trait for which `dyn Trait` compiles, above or below `#[async_trait]`. The
/// trait's own supertraits must be advisable too, or be among the standard ones that a proxy
/// forwards: `Debug`, `Display`, `Error`, `DynClone`, `Future`, `Deref`, `AsRef`, and the iterator
/// and I/O traits. Write it above `#[automock]`.
///
/// | Written | Means |
/// | --- | --- |
/// | `#[annotate(..)]` on the trait or a method | values for pointcuts and advice |
/// | `#[sensitive]` on a parameter | its argument never prints |
/// | `#[boxed_future]`, `#[boxed_future(?Send)]` on a method | its result is an alias of `Pin<Box<dyn Future>>` |
/// | `#[advisable(inherits(Super::Item))]` | a supertrait leaves this associated type open |
///
/// On an `impl Trait for Type` it records the annotations there, for use with no container.
#[proc_macro_attribute]
pub fn advisable(args: TokenStream, item: TokenStream) -> TokenStream {
    advisable::expand(args.into(), item.into()).into()
}

#[doc(hidden)]
#[proc_macro_attribute]
pub fn proxy_of(args: TokenStream, item: TokenStream) -> TokenStream {
    advisable::proxy_of(args.into(), item.into()).into()
}

/// Marks a struct, and the `impl` block with its advice, as an aspect.
///
/// An aspect is a component, so its fields can be `#[autowired]` or `#[value]`. On the struct:
///
/// | Key | Means |
/// | --- | --- |
/// | `order = 1`, `order = self.rank` | the lower is outermost; no order is innermost |
/// | `outside = Other`, `inside = Other` | where it runs with respect to another aspect |
/// | `name`, `profile`, conditions | as on [`macro@component`] |
///
/// The `impl` block holds [`macro@before`], [`macro@after`], [`macro@after_returning`],
/// [`macro@after_throwing`], [`macro@around`], [`macro@pointcut`] and [`macro@introduce`] methods.
/// Advice takes `&self` and may be an `async fn`. A parameter that the pointcut names is bound to
/// that argument or annotation. The key `optional` lets the pointcut match nothing.
#[proc_macro_attribute]
pub fn aspect(args: TokenStream, item: TokenStream) -> TokenStream {
    aspect::expand(args.into(), item.into()).into()
}

/// Declares attributes that `#[aspect]` consumes, so that they have docs, and an error of their
/// own anywhere else.
macro_rules! aspect_attributes {
    ($($(#[$doc:meta])+ $name:ident)+) => {$(
        $(#[$doc])+
        #[proc_macro_attribute]
        pub fn $name(_: TokenStream, item: TokenStream) -> TokenStream {
            aspect::stray(stringify!($name), item.into()).into()
        }
    )+};
}

aspect_attributes! {
    /// Advice that runs before the target: `#[before("pointcut")]`.
    ///
    /// It may take a `&JoinPoint<'_>`. If it returns `Result<(), E>`, an `Err` stops the call.
    before

    /// Advice that runs however the call ends: `#[after("pointcut")]`.
    ///
    /// It may take a `&JoinPoint<'_>` and an `Ending`. The key `keep_args` keeps clones of the
    /// arguments for the join point to show. Only a plain `fn` runs when a future is dropped.
    after

    /// Advice that runs on a plain value or `Ok`: `#[after_returning("pointcut", returning = "x")]`.
    ///
    /// With `x: &T` it applies to methods that return a `T`; with `x: Value<'_>` or
    /// `x: &dyn Debug`, to all.
    after_returning

    /// Advice that runs on `Err` or a panic: `#[after_throwing("pointcut", throwing = "x")]`.
    ///
    /// The type of `x` filters: `&E`, `&dyn Error`, `&dyn Debug` for any `Err`, `&Panic`, or
    /// `Failure<'_>` for everything.
    after_throwing

    /// Advice that runs instead of the call: `#[around("pointcut")]`.
    ///
    /// It takes `&mut Invocation<'_>`, or `&mut AsyncInvocation<'_>` as an `async fn`, and returns
    /// `Outcome` or `Result<Outcome, E>`. The macro reads from the body whether it may proceed
    /// again and whether it awaits anything else; the keys `repeats`, `once` and
    /// `awaits_only_proceed` overrule that. `returns = T` narrows it to methods that return a `T`.
    around

    /// Names a pointcut: `#[pointcut("execution(..)")] fn name() {}`. Its parameters pass
    /// bindings on.
    pointcut

    /// Offers each bean that has a matching method as a further trait:
    /// `#[introduce("pointcut")] fn name(&self) -> Arc<dyn Trait>`.
    ///
    /// It is called once for each bean, and may take the bean's name as a `&str`.
    introduce
}
