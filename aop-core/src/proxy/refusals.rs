//! Advice that matches a method but could not run on it as written.

use crate::advice::AdviceKind;
use crate::advice::body::{Body, Proceeds};
use crate::advice::chain::{Link, Origin};
use crate::meta::method::{Launch, Reuse};
use crate::meta::value::Passing;
use crate::meta::{Annotation, BeanInfo, MethodInfo, MethodSite, ParameterInfo};

/// What is wrong, and the way out.
type Refusal = (String, String);

pub(super) fn describe(origin: &Origin, site: &MethodSite, problem: &str) -> String {
    format!(
        "advice `{}` cannot be woven into `{site}`: {problem}\n  advice: {}\n  method: {} ({})",
        origin.name,
        origin.source,
        site.method,
        site.source(),
    )
}

pub(super) fn of_link(link: &Link) -> impl Iterator<Item = String> {
    let checks = [
        wrong_colour,
        hidden_future,
        uncarried_error,
        replay,
        lost_binding,
        late_guard,
        unsendable_result,
    ];
    let refusals = checks.into_iter().filter_map(|check| check(link, &link.site.method));
    refusals.map(|(problem, help)| {
        format!("{}\n  help: {help}", describe(&link.origin, &link.site, &problem))
    })
}

fn wrong_colour(link: &Link, method: &MethodInfo) -> Option<Refusal> {
    let (problem, help) = match (&link.advice.body, method.is_async) {
        (Body::Around(_), true) => (
            "it is a plain around advice, and the method is async",
            "make it an `async fn` that takes `&mut AsyncInvocation<'_>`, which serves sync \
             methods too if it awaits only `proceed()`; or add `&& execution(!async * *(..))`",
        ),
        (Body::Async(_), false) => (
            "it is an `async fn`, and the method is sync",
            "make it a plain `fn`, which serves both; or add `&& execution(async * *(..))`",
        ),
        (Body::AsyncAround(_), false) if !link.advice.awaits_only_proceed => (
            "it may await more than `proceed()`, and the method is sync",
            "await only `call.proceed()` (advice built in code says so with \
             `awaits_only_proceed`); or add `&& execution(async * *(..))`",
        ),
        _ => return None,
    };
    Some((problem.to_owned(), help.to_owned()))
}

fn hidden_future(_: &Link, method: &MethodInfo) -> Option<Refusal> {
    let name = method.output.name();
    let is_future = name.starts_with("core::pin::Pin<alloc::boxed::Box<dyn core::future::");
    (is_future && !method.is_async).then(|| {
        (
            "it returns a boxed future under an alias, so the advice would surround the making \
             of the future and not its work"
                .to_owned(),
            "mark the trait's method `#[boxed_future]`, or `#[boxed_future(?Send)]`".to_owned(),
        )
    })
}

fn uncarried_error(link: &Link, method: &MethodInfo) -> Option<Refusal> {
    let fails = link.advice.fails?;
    let given = fails.with.short_name();
    let Some(error) = &method.error else {
        return Some((
            format!("it can fail with `{given}`, and the method returns no `Result`"),
            "let the method return a `Result`, make the advice infallible, or narrow the \
             pointcut with `&& execution(* *(..) throws *)`"
                .to_owned(),
        ));
    };
    let is_own = error.declared == fails.with
        && error.seen_as.is_some_and(|_| error.passing != Passing::Exclusive);
    if is_own || (fails.is_error && error.can.carry.is_some()) {
        return None;
    }
    let own = error.declared.short_name();
    let help = if error.can.carry.is_some() {
        format!(
            "make `{given}` an `Error + Send + Sync`, so that it can travel as an `AdviceError`"
        )
    } else {
        format!("implement `From<AdviceError>` for `{own}`, or let the advice fail with `{own}`")
    };
    Some((format!("it can fail with `{given}`, which the method's `{own}` cannot carry"), help))
}

const EAGER: &str = "the method's future cannot hold its receiver and arguments, so the target is \
                     called before any advice";
const EAGER_HELP: &str = "let the future borrow them, as in `fn f<'a>(&'a self, x: &'a X) -> \
                          Pin<Box<dyn Future<Output = T> + Send + 'a>>`, and give the trait \
                          `Send + Sync` as supertraits";

fn named(parameter: &ParameterInfo) -> String {
    format!("`{}: {}`", parameter.name, parameter.value.declared.short_name())
}

fn replay(link: &Link, method: &MethodInfo) -> Option<Refusal> {
    if link.advice.proceeds != Proceeds::Repeatedly {
        return None;
    }
    let narrow =
        "narrow the pointcut; or, if the advice never proceeds twice in one call, mark it `once`";
    let lost = method.parameters.iter().find(|parameter| parameter.reuse == Reuse::Never);
    let (reason, help) = match lost {
        _ if method.launch != Launch::Lazy => (EAGER.to_owned(), EAGER_HELP.to_owned()),
        Some(lost) => (
            format!("{} can be neither cloned nor reborrowed", named(lost)),
            format!("make the type `Clone` or take it by `&`; {narrow}"),
        ),
        None if !method.keeps_receiver => {
            ("the first call uses up `self`".to_owned(), narrow.to_owned())
        }
        None => return None,
    };
    Some((format!("it may proceed more than once, and {reason}"), help))
}

fn lost_binding(link: &Link, method: &MethodInfo) -> Option<Refusal> {
    (0..link.bound.len()).find_map(|position| {
        let parameter = &method.parameters[link.argument_at(position)?];
        let is_eager = method.launch != Launch::Lazy;
        let must_be_lent = link.advice.uncloneable.contains(&position);
        let reason = if is_eager && (must_be_lent || !parameter.value.is_cloneable()) {
            EAGER
        } else if !is_eager && link.runs_after_target() && parameter.reuse == Reuse::Never {
            "the target has taken it by then"
        } else if must_be_lent && parameter.value.passing != Passing::Shared {
            "an around advice needs its own copy while the target takes the original"
        } else {
            return None;
        };
        Some((
            format!("it binds {}, which is not `Clone`, and {reason}", named(parameter)),
            "make the type `Clone`, take it by `&`, or read it in a `before` advice or with \
             `call.argument(..)` before `proceed`"
                .to_owned(),
        ))
    })
}

fn late_guard(link: &Link, method: &MethodInfo) -> Option<Refusal> {
    let is_guard = link.advice.kind == AdviceKind::Before && link.advice.fails.is_some();
    (is_guard && method.launch == Launch::Eager { is_inert: false })
        .then(|| (format!("it must be able to stop the call, but {EAGER}"), EAGER_HELP.to_owned()))
}

fn unsendable_result(link: &Link, method: &MethodInfo) -> Option<Refusal> {
    let may_wait_with_result = match link.advice.body {
        Body::Async(_) => link.runs_after_target(),
        Body::AsyncAround(_) => !link.advice.awaits_only_proceed,
        Body::Plain(_) | Body::Around(_) => false,
    };
    let tied = method.error.iter().chain([&method.value]).find(|it| it.is_tied_to_thread);
    let tied = tied.filter(|_| may_wait_with_result)?.declared.short_name();
    Some((
        format!(
            "it may wait, and so change threads, while the call holds a `{tied}`, which the trait \
             does not show to be `Send`"
        ),
        "in a generic trait, bound the type parameter by `Send + Sync`; or use advice that awaits \
         only `proceed()`"
            .to_owned(),
    ))
}

/// The annotations in force at `site` that need an aspect and that none of `links` serves.
pub(super) fn unserved<'a>(
    site: &MethodSite,
    links: impl Iterator<Item = &'a Link> + Clone,
) -> Vec<String> {
    let mut annotations = site.annotations().clone();
    annotations.inherit(&site.type_annotations().0);
    let is_served =
        |it: &Annotation| links.clone().any(|link| link.serves.contains(&it.type_info()));
    let unserved = annotations.iter().filter(|annotation| !is_served(annotation));
    unserved
        .filter_map(|annotation| {
            let (help, name) = (annotation.needs()?, annotation.type_info().short_name());
            Some(format!(
                "`{site}` is annotated `{name}`, which needs an aspect, and no advice serves it\n  \
                 method: {} ({})\n  help: {help}",
                site.method,
                site.source(),
            ))
        })
        .collect()
}

/// The annotations that need an aspect and stand where no proxy can reach.
pub(super) fn out_of_reach(bean: &BeanInfo) -> Vec<String> {
    let needing = |annotations: &[Annotation]| {
        annotations.iter().find(|it| it.needs().is_some()).map(|it| it.type_info().short_name())
    };
    let (name, target) = (&bean.name, &bean.target);
    let mut faults = Vec::new();
    for info in target.impls.iter().filter(|info| info.advisable.is_none()) {
        for method in &info.methods {
            faults.extend(needing(&method.annotations).or(needing(&info.annotations)).map(|annotation| {
                format!(
                    "`{name}.{}` ({}) is annotated `{annotation}`, which needs an aspect, but its \
                     trait cannot be proxied\n  help: put `#[advisable]` on `{}`",
                    method.name,
                    method.source,
                    info.implemented.path(),
                )
            }));
        }
    }
    if faults.is_empty() && target.proxied.is_empty() {
        faults.extend(needing(&target.annotations.0).map(|annotation| {
            format!(
                "`{name}` is annotated `{annotation}`, which needs an aspect, but it is not \
                 offered \
                 as any `#[advisable]` trait\n  help: move its methods into one, and mark the impl \
                 `#[component]`"
            )
        }));
    }
    faults
}
