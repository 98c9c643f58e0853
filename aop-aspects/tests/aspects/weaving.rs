//! What all the aspects have in common: how they choose methods, join a context and nest.

use std::io;
use std::time::Duration;

use aop_aspects::*;
use aop_core::prelude::*;
use async_trait::async_trait;

use crate::support::*;

#[component]
struct Annotated;

#[component]
#[async_trait]
impl Job for Annotated {
    #[annotate(ConcurrencyLimit::permits(1), Timeout::secs(1), Retry::attempts(2))]
    #[annotate(Cacheable::new("jobs").key(&[]), Secured::authenticated())]
    #[annotate(Metered::new(), Traced::new())]
    async fn run(&self, script: &Script) -> io::Result<usize> {
        Worker.run(script).await
    }
}

mod beans {
    use super::*;

    #[configuration]
    struct Aspects;

    #[configuration]
    impl Aspects {
        #[bean]
        fn limits() -> ConcurrencyLimitAspect {
            ConcurrencyLimitAspect::new()
        }

        #[bean]
        fn timeouts() -> TimeoutAspect {
            TimeoutAspect::new()
        }

        #[bean]
        fn retries() -> RetryAspect {
            RetryAspect::new()
        }

        #[bean]
        fn caching() -> CacheAspect {
            CacheAspect::new()
        }

        #[bean]
        fn security() -> SecurityAspect {
            SecurityAspect::new()
        }

        #[bean]
        fn metrics() -> MetricsAspect {
            MetricsAspect::new()
        }

        #[bean]
        fn tracing() -> TracingAspect {
            TracingAspect::new()
        }
    }
}

fn context() -> ApplicationContext {
    ApplicationContext::builder().scan(module_path!()).refresh().unwrap()
}

#[test]
fn aspects_that_bean_functions_return_are_woven_in_the_default_order() {
    let report = context().explain().to_string();
    let advice = report.lines().map(str::trim).filter_map(|line| {
        line.strip_prefix("around").or(line.strip_prefix("before"))?.split_whitespace().next()
    });
    let expected = "Traced Metered Secured Cacheable Retry Timeout ConcurrencyLimit";
    assert_eq!(advice.collect::<Vec<_>>().join(" "), expected, "{report}");
    const { assert!(order::CONCURRENCY_LIMIT < order::TRANSACTIONAL) };
}

#[tokio::test(start_paused = true)]
async fn each_attempt_has_its_own_timeout_and_a_hit_cannot_skip_the_role_check() {
    let job = context().get::<dyn Job>().unwrap();
    let script = Script::new([Step::Hang, Step::Take(900)]);
    for _ in 0..2 {
        assert_eq!(Principal::new("any").scope(job.run(&script)).await.unwrap(), 2);
    }
    assert_eq!(script.starts(), [0, 1000]);
    let denied = job.run(&script).await.unwrap_err();
    assert!(matches!(advice_error(&denied), AccessDenied::NoPrincipal { .. }));
}

#[tokio::test(start_paused = true)]
async fn an_order_moves_an_aspect() {
    let retry = Retry::attempts(9).backoff(Duration::from_millis(400)).factor(1.0);
    let context = ApplicationContext::builder()
        .register(BeanDefinition::instance(Worker).offer::<dyn Job>(|it| it))
        .aspect(RetryAspect::new().apply(RUN, retry))
        .aspect(TimeoutAspect::new().apply(RUN, Timeout::secs(1)).order(order::RETRY - 1))
        .refresh()
        .unwrap();
    let script = Script::new([FAIL; 9]);
    let error = context.get::<dyn Job>().unwrap().run(&script).await.unwrap_err();
    assert_eq!(advice_error::<TimedOut>(&error).limit, Duration::from_secs(1));
    assert_eq!(script.starts(), [0, 400, 800]);
}

#[test]
fn every_annotation_is_refused_without_its_aspect() {
    let fault = fault(ProxyFactory::new(Annotated).build::<dyn Job>());
    for aspect in
        ["Tracing", "Metrics", "Security", "Cache", "Retry", "Timeout", "ConcurrencyLimit"]
    {
        assert_says(&fault, &format!("add `.aspect({aspect}Aspect::new())`"));
    }
}

struct Stubborn;

#[advisable]
impl Job for Stubborn {
    #[annotate(Retry::attempts(2))]
    fn run_now(&self, script: &Script) -> io::Result<usize> {
        Worker.run_now(script)
    }
}

#[tokio::test]
async fn a_method_is_advised_once_and_its_annotation_beats_a_pointcut() {
    let aspect = RetryAspect::new().apply(BOTH, Retry::attempts(3));
    let job = ProxyFactory::new(Stubborn).aspect(aspect).build::<dyn Job>().unwrap();
    assert_eq!(job.run_now(&Script::new([FAIL; 9])).unwrap_err().to_string(), "call 2");
    assert_eq!(job.run(&Script::new([FAIL; 9])).await.unwrap_err().to_string(), "call 3");
}

#[tokio::test]
async fn the_earliest_pointcut_wins() {
    let job = job(RetryAspect::new()
        .apply(Pointcut::regex(".*::run_now"), Retry::attempts(2))
        .apply(BOTH, Retry::attempts(3)));
    assert_eq!(job.run_now(&Script::new([FAIL; 9])).unwrap_err().to_string(), "call 2");
    assert_eq!(job.run(&Script::new([FAIL; 9])).await.unwrap_err().to_string(), "call 3");
}

#[test]
fn an_aspect_with_no_annotated_method_is_no_fault() {
    assert_eq!(job(RetryAspect::new()).title(), "job");
}

#[test]
fn a_pointcut_that_is_wrong_or_matches_nothing_is_reported_at_the_users_line() {
    let unmatched = refusal(TracingAspect::new().apply("execution(* walk(..))", Traced::new()));
    let broken = refusal(CacheAspect::new().apply("execution(", Cacheable::new("jobs")));
    assert_says(&unmatched, "advice `Traced` matches no method");
    assert_says(&broken, "the pointcut of `Cacheable`");
    assert_says(&unmatched, file!());
    assert_says(&broken, file!());
}

#[test]
fn an_annotation_given_twice_is_refused() {
    struct Torn;

    #[advisable]
    impl Job for Torn {
        #[annotate(Retry::attempts(2), Retry::attempts(3))]
        fn run_now(&self, _: &Script) -> io::Result<usize> {
            Ok(0)
        }
    }
    let built = ProxyFactory::new(Torn).aspect(RetryAspect::new()).build::<dyn Job>();
    assert_says(&fault(built), "more than once");
}
