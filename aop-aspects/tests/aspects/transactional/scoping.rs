//! Who is in a transaction, and who is not.

use aop_aspects::transactional::{Database, Propagation, TransactionError};
use futures_util::future::join_all;

use super::notes::{NONE, Notes, REQUIRED, transaction_error};

on_both_databases![
    concurrent_calls_in_one_task_never_share_a_transaction,
    two_pools_never_mix,
    two_handles_on_one_pool_share_its_transaction,
    a_spawned_task_is_outside_unless_it_is_given_the_handle,
    a_leaked_handle_cannot_use_a_finished_transaction,
    a_leaked_connection_fails_the_commit_and_writes_nothing,
];

async fn concurrent_calls_in_one_task_never_share_a_transaction(notes: Notes) {
    let notes = &notes;
    let calls = (0..8).map(|number| {
        notes.call("each", REQUIRED, async move {
            let text = number.to_string();
            if number % 2 == 0 {
                notes.write(&text).await
            } else {
                notes.write_and_fail(&text).await
            }
        })
    });
    join_all(calls).await;
    assert_eq!(notes.committed().await, ["0", "2", "4", "6"]);
}

async fn two_pools_never_mix(notes: Notes) {
    let other = Notes::sqlite().await;
    let failed = notes.call("outer", REQUIRED, async {
        assert!(!other.in_transaction());
        let inner = other.call("inner", REQUIRED, async {
            notes.write("first pool").await?;
            other.write("second pool").await
        });
        inner.await.unwrap();
        let suspending = REQUIRED.propagation(Propagation::NotSupported);
        other.call("inner", suspending, notes.write_and_fail("first pool again")).await
    });
    assert_eq!(failed.await.unwrap_err().to_string(), "out of ink");
    assert_eq!(notes.committed().await, NONE);
    assert_eq!(other.committed().await, ["second pool"]);
}

async fn two_handles_on_one_pool_share_its_transaction(notes: Notes) {
    let mut twin = notes.clone();
    twin.database = Database::new(notes.database.pool().clone());
    let failed = notes.call("outer", REQUIRED, twin.write_and_fail("lost")).await;
    assert_eq!(failed.unwrap_err().to_string(), "out of ink");
    assert_eq!(notes.committed().await, NONE);
}

async fn a_spawned_task_is_outside_unless_it_is_given_the_handle(notes: Notes) {
    let kept = notes.call("outer", REQUIRED, async {
        let (theirs, transaction) = (notes.clone(), notes.database.transaction().unwrap());
        let task = tokio::spawn(async move {
            assert!(!theirs.in_transaction());
            let insert = sqlx::query("INSERT INTO notes (text) VALUES ('kept')");
            insert.execute(&mut *transaction.connection().await.unwrap()).await
        });
        task.await??;
        assert_eq!(notes.committed().await, NONE);
        Ok(())
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn a_leaked_handle_cannot_use_a_finished_transaction(notes: Notes) {
    for ending in [Ok(()), Err("failed".into())] {
        let mut leaked = None;
        let call = notes.call("lone", REQUIRED, async {
            leaked = notes.database.transaction();
            ending
        });
        let _ = call.await;
        let leaked = leaked.unwrap();
        assert!(matches!(leaked.connection().await, Err(TransactionError::Finished)));
        assert!(matches!(leaked.set_rollback_only("late"), Err(TransactionError::Finished)));
    }
}

async fn a_leaked_connection_fails_the_commit_and_writes_nothing(patient: Notes) {
    let notes = patient.impatient().await;
    let mut leaked = None;
    let call = notes.call("lone", REQUIRED, async {
        leaked = Some(notes.database.connection().await?);
        Ok(())
    });
    assert!(matches!(transaction_error(call.await), TransactionError::TimedOut { .. }));

    let insert = sqlx::query("INSERT INTO notes (text) VALUES ('note')");
    insert.execute(&mut *leaked.unwrap()).await.unwrap();
    patient.call("next", REQUIRED, patient.write("note")).await.unwrap();
}
