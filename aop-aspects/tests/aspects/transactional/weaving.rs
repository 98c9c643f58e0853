//! The annotation, the typed drivers, and what refresh refuses.

use std::sync::Arc;

use aop_aspects::transactional::{
    Database, Driver, TransactionAspect, TransactionError, Transactional,
};
use aop_core::context::ContextBuilder;
use aop_core::prelude::*;
use sqlx::{Pool, Postgres, Sqlite};

use super::notes::Notes;

type Look = Box<dyn Fn() -> [bool; 2] + Send + Sync>;

#[advisable]
#[async_trait::async_trait]
trait Reports: Send + Sync {
    async fn on_main(&self) -> Result<[bool; 2], TransactionError>;
    async fn on_archive(&self) -> Result<[bool; 2], TransactionError>;
    async fn on_neither(&self) -> Result<[bool; 2], TransactionError>;
    async fn cannot_fail(&self) {}
    fn blocking(&self) -> Result<(), TransactionError> {
        Ok(())
    }
}

#[component]
struct Reporter {
    #[autowired]
    look: Arc<Look>,
}

#[component]
#[async_trait::async_trait]
impl Reports for Reporter {
    #[annotate(Transactional::new())]
    async fn on_main(&self) -> Result<[bool; 2], TransactionError> {
        Ok((self.look)())
    }

    #[annotate(Transactional::new().database("archive"))]
    async fn on_archive(&self) -> Result<[bool; 2], TransactionError> {
        Ok((self.look)())
    }

    async fn on_neither(&self) -> Result<[bool; 2], TransactionError> {
        Ok((self.look)())
    }
}

fn in_memory() -> Database {
    Database::new(Pool::connect_lazy("sqlite::memory:").unwrap())
}

fn with_reporter(look: Look) -> ContextBuilder {
    let look = BeanDefinition::instance(look).named("look");
    ApplicationContext::builder().import::<Reporter>().register(look)
}

fn with_archive(builder: ContextBuilder, archive: Database) -> ContextBuilder {
    let aspect = BeanDefinition::instance(TransactionAspect::new(archive).named("archive"));
    builder.register(aspect.named("archive"))
}

async fn each_annotation_opens_its_own_database<DB: Driver>(url: &str)
where
    TransactionAspect<DB>: aop_core::Aspect,
{
    let (main, archive) = (Database::new(Pool::<DB>::connect(url).await.unwrap()), in_memory());
    let both = (main.clone(), archive.clone());
    let look = move || [both.0.transaction().is_some(), both.1.transaction().is_some()];
    let builder = with_reporter(Box::new(look)).aspect(TransactionAspect::new(main));
    let context = with_archive(builder, archive).refresh().unwrap();

    let reports = context.get::<dyn Reports>().unwrap();
    assert_eq!(reports.on_main().await.unwrap(), [true, false]);
    assert_eq!(reports.on_archive().await.unwrap(), [false, true]);
    assert_eq!(reports.on_neither().await.unwrap(), [false, false]);
}

#[tokio::test]
async fn each_annotation_opens_its_own_database_with_the_sqlite_driver() {
    let notes = Notes::sqlite().await;
    each_annotation_opens_its_own_database::<Sqlite>(&notes.url).await;
}

#[tokio::test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
async fn each_annotation_opens_its_own_database_with_the_postgres_driver() {
    each_annotation_opens_its_own_database::<Postgres>(&Notes::postgres().await.url).await;
}

#[tokio::test]
async fn the_report_warns_of_an_unused_annotation_only_if_its_aspect_does_nothing() {
    let warnings_with = |spare: TransactionAspect| {
        let builder = with_reporter(Box::new(|| [false; 2]))
            .aspect(TransactionAspect::new(in_memory()))
            .register(BeanDefinition::instance(spare.named("spare")).named("spare"));
        with_archive(builder, in_memory()).refresh().unwrap().explain().warnings().len()
    };
    let spare = || TransactionAspect::new(in_memory());
    assert_eq!(warnings_with(spare()), 1);
    assert_eq!(
        warnings_with(spare().apply("execution(* on_neither(..))", Transactional::new())),
        0
    );
}

fn refusal_of(pointcut: &str) -> String {
    let aspect = TransactionAspect::new(in_memory()).apply(pointcut, Transactional::new());
    let builder = with_reporter(Box::new(|| [false; 2])).aspect(aspect);
    with_archive(builder, in_memory()).refresh().unwrap_err().to_string()
}

#[tokio::test]
async fn refresh_refuses_a_sync_method() {
    let error = refusal_of("execution(* blocking(..))");
    assert!(
        error.contains("reporter.blocking") && error.contains("needs an async method"),
        "{error}"
    );
}

#[tokio::test]
async fn refresh_refuses_a_method_that_could_not_report_a_failed_commit() {
    let error = refusal_of("execution(* cannot_fail(..))");
    assert!(
        error.contains("reporter.cannot_fail") && error.contains("TransactionError"),
        "{error}"
    );
}

#[tokio::test]
async fn refresh_refuses_an_annotation_whose_database_has_no_aspect() {
    let builder =
        with_reporter(Box::new(|| [false; 2])).aspect(TransactionAspect::new(in_memory()));
    let error = builder.refresh().unwrap_err().to_string();
    assert!(error.contains("reporter.on_archive") && !error.contains("on_main"), "{error}");
    assert!(error.contains("register a `TransactionAspect`"), "{error}");
}
