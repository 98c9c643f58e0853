use std::panic::catch_unwind;
use std::sync::Arc;

use aop_aspects::{AccessDenied, Principal, Secured, SecurityAspect};
use aop_core::prelude::*;
use futures_util::FutureExt;

use crate::support::*;

#[advisable]
#[annotate(Secured::role("staff"))]
trait Vault: Send + Sync {
    fn count(&self) -> Result<(), AccessDenied> {
        Ok(())
    }

    #[annotate(Secured::any_role(&["teller", "manager"]), Secured::role("keyholder"))]
    fn open(&self) -> Result<(), AccessDenied> {
        Ok(())
    }

    #[annotate(Secured::authenticated())]
    fn knock(&self) -> Result<(), AccessDenied> {
        Ok(())
    }
}

struct Steel;

impl Vault for Steel {}

fn vault() -> Arc<dyn Vault> {
    ProxyFactory::new(Steel).aspect(SecurityAspect::new()).build::<dyn Vault>().unwrap()
}

fn with_roles(roles: &[&str]) -> Principal {
    roles.iter().fold(Principal::new("desk"), |principal, role| principal.with_role(*role))
}

#[tokio::test]
async fn with_no_principal_the_target_does_not_run() {
    let job = job(SecurityAspect::new().apply(BOTH, Secured::authenticated()));
    let script = Script::new([]);
    for error in [job.run_now(&script).unwrap_err(), job.run(&script).await.unwrap_err()] {
        assert!(matches!(advice_error(&error), AccessDenied::NoPrincipal { .. }));
    }
    assert!(script.starts().is_empty());
}

#[test]
fn a_missing_role_is_named() {
    let denied = with_roles(&["Staff"]).enter(|| vault().count()).unwrap_err();
    assert!(matches!(&denied, AccessDenied::MissingRole { roles, .. } if roles == &["staff"]));
    assert_eq!(
        denied.to_string(),
        "access to `steel.count` is denied: `desk` lacks the role `staff`"
    );
    assert_eq!(with_roles(&["staff"]).enter(|| vault().count()), Ok(()));
}

#[test]
fn every_annotation_on_a_method_must_hold_and_they_replace_the_types() {
    let opens = |roles| with_roles(roles).enter(|| vault().open()).is_ok();
    assert!(opens(&["manager", "keyholder"]) && opens(&["teller", "keyholder"]));
    assert!(!opens(&["teller", "manager", "staff"]) && !opens(&["keyholder"]));
    assert_eq!(with_roles(&[]).enter(|| vault().knock()), Ok(()));
}

#[tokio::test]
async fn interleaved_futures_keep_their_own_principals() {
    let job = job(SecurityAspect::new().apply(RUN, Secured::role("staff")));
    let may_run = || async {
        tokio::task::yield_now().await;
        job.run(&Script::new([Step::Succeed])).await.is_ok()
    };
    let staff = with_roles(&["staff"]).scope(may_run());
    assert_eq!(
        tokio::join!(staff, with_roles(&[]).scope(may_run()), may_run()),
        (true, false, false)
    );
}

#[tokio::test]
async fn a_spawned_task_starts_with_no_principal() {
    let spawning = async { tokio::spawn(async { Principal::current() }).await.unwrap() };
    assert_eq!(with_roles(&[]).scope(spawning).await, None);
}

#[test]
fn scopes_nest_and_end_with_a_panic_too() {
    Principal::new("outer").enter(|| {
        let inner = Principal::new("inner").scope(async { Principal::current() }).now_or_never();
        assert_eq!(inner.flatten().unwrap().name(), "inner");
        catch_unwind(|| Principal::new("doomed").enter(|| panic!("on purpose"))).unwrap_err();
        assert_eq!(Principal::current().unwrap().name(), "outer");
    });
    assert_eq!(Principal::current(), None);
}

#[test]
fn a_cancelled_future_is_dropped_as_its_principal() {
    struct Witness<'a>(&'a mut Option<Principal>);

    impl Drop for Witness<'_> {
        fn drop(&mut self) {
            *self.0 = Principal::current();
        }
    }
    let mut seen = None;
    let hanging = async {
        let _witness = Witness(&mut seen);
        std::future::pending::<()>().await;
    };
    assert_eq!(with_roles(&[]).scope(hanging).now_or_never(), None);
    assert_eq!(seen, Some(with_roles(&[])));
}

#[test]
fn a_check_that_could_not_work_is_refused() {
    let refused = |pointcut, secured| refusal(SecurityAspect::new().apply(pointcut, secured));
    assert_says(&refused(RUN, Secured::any_role(&[])), "lists no role");
    assert_says(&refused("execution(* title())", Secured::authenticated()), "returns no `Result`");
}
