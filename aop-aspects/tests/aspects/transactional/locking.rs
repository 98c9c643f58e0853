//! Writers, isolation, and waits that could never end.

use aop_aspects::transactional::Propagation::{NotSupported, RequiresNew};
use aop_aspects::transactional::{Isolation, TransactionError, is_conflict};
use sqlx::Executor;
use sqlx::any::AnyPoolOptions;
use tokio::sync::Barrier;

use super::notes::{NONE, Notes, REQUIRED, transaction_error};

on_both_databases![
    a_read_only_transaction_refuses_writes_and_the_next_allows_them,
    requires_new_fails_when_its_caller_holds_the_whole_pool,
    asking_for_the_connection_while_holding_it_times_out,
];

async fn a_read_only_transaction_refuses_writes_and_the_next_allows_them(notes: Notes) {
    let notes = notes.reopen(AnyPoolOptions::new().max_connections(1)).await;
    let refused = notes.call("reader", REQUIRED.read_only(), notes.write("no")).await;
    assert!(refused.unwrap_err().to_string().replace('-', "").contains("readonly"));
    notes.call("writer", REQUIRED, notes.write("kept")).await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn requires_new_fails_when_its_caller_holds_the_whole_pool(notes: Notes) {
    let notes = notes.reopen(AnyPoolOptions::new().max_connections(1)).await;
    let inner = notes.call("inner", REQUIRED.propagation(RequiresNew), notes.write("no"));
    let error = transaction_error(notes.call("outer", REQUIRED.read_only(), inner).await);
    assert!(error.to_string().contains("holds every connection of the pool"), "{error}");
}

async fn asking_for_the_connection_while_holding_it_times_out(notes: Notes) {
    let notes = notes.impatient().await;
    let call = notes.call("lone", REQUIRED, async {
        let _held = notes.database.connection().await?;
        notes.write("no").await
    });
    assert!(transaction_error(call.await).to_string().contains("drop each `Connection`"));
}

#[tokio::test]
async fn a_second_writer_inside_a_writer_fails_at_once_on_sqlite() {
    let notes = Notes::sqlite().await;
    let kept = notes.call("outer", REQUIRED, async {
        let direct = notes.call("inner", REQUIRED.propagation(RequiresNew), notes.write("no"));
        let begins = notes.call("inner", REQUIRED, notes.write("no"));
        let indirect = notes.call("middle", REQUIRED.propagation(NotSupported), begins);
        for refused in [direct.await, indirect.await] {
            assert_eq!(
                transaction_error(refused).to_string(),
                "a suspended transaction of this task holds SQLite's writer lock, so waiting \
                 would never end"
            );
        }
        notes.write("kept").await
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

#[tokio::test]
async fn a_writer_takes_the_lock_as_it_begins_on_sqlite() {
    let notes = Notes::sqlite().await;
    let rival = notes.reopen(AnyPoolOptions::new().max_connections(1)).await;
    rival.database.pool().execute("PRAGMA busy_timeout = 0").await.unwrap();
    let holder = notes.call("holder", REQUIRED, async {
        let error = transaction_error(rival.call("rival", REQUIRED, async { Ok(()) }).await);
        assert!(matches!(error, TransactionError::Begin(_)) && error.is_conflict(), "{error}");
        Ok(())
    });
    holder.await.unwrap();
}

#[tokio::test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
async fn serializable_lets_one_of_two_skewed_writes_through_on_postgres() {
    let (notes, both_have_read) = (&Notes::postgres().await, &Barrier::new(2));
    let write_if_empty = |text| {
        notes.call("each", REQUIRED.isolation(Isolation::Serializable), async move {
            assert_eq!(notes.visible().await, NONE);
            both_have_read.wait().await;
            notes.write(text).await
        })
    };
    let (one, other) = tokio::join!(write_if_empty("one"), write_if_empty("other"));
    assert_eq!(notes.committed().await.len(), 1);
    match one.and(other).unwrap_err().downcast::<sqlx::Error>() {
        Ok(statement) => assert!(is_conflict(&statement)),
        Err(commit) => assert!(transaction_error(Err(commit)).is_conflict()),
    }
}

#[tokio::test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
async fn a_method_does_not_join_weaker_isolation_than_it_needs_on_postgres() {
    let notes = Notes::postgres().await;
    let at = |level| REQUIRED.isolation(level);
    let outer = notes.call("outer", at(Isolation::RepeatableRead), async {
        notes.call("weaker", at(Isolation::ReadCommitted), notes.write("lost")).await.unwrap();
        notes.call("stricter", at(Isolation::Serializable), notes.write("no")).await
    });
    assert!(transaction_error(outer.await).to_string().starts_with("`stricter.run` needs"));
}
