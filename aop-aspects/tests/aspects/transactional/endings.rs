//! Panics, cancellations and commits that fail.

use aop_aspects::transactional::TransactionError;
use sqlx::any::AnyPoolOptions;

use super::notes::*;

on_both_databases![
    a_panic_rolls_back,
    a_cancellation_rolls_back,
    a_caught_inner_panic_dooms_the_transaction,
    a_cancelled_inner_call_dooms_the_transaction,
    a_savepoint_undoes_a_panic_and_a_cancellation,
    a_failed_commit_reaches_the_caller,
    set_rollback_only_names_its_cause,
    a_cancellation_at_any_wait_leaves_the_connection_clean,
    a_savepoint_cancelled_at_any_wait_is_never_committed,
];

async fn a_panic_rolls_back(notes: Notes) {
    write_and_panic(&notes, REQUIRED, "note").await;
    // This would wait for the first transaction, and clash with it had it committed.
    notes.call("next", REQUIRED, notes.write("note")).await.unwrap();
}

async fn a_cancellation_rolls_back(notes: Notes) {
    write_and_cancel(&notes, REQUIRED, "note").await;
    notes.call("next", REQUIRED, notes.write("note")).await.unwrap();
}

async fn a_caught_inner_panic_dooms_the_transaction(notes: Notes) {
    let doomed = notes.call("outer", REQUIRED, async {
        write_and_panic(&notes, REQUIRED, "lost").await;
        Ok(())
    });
    assert!(transaction_error(doomed.await).to_string().ends_with("`inner.run` panicked"));
    assert_eq!(notes.committed().await, NONE);
}

async fn a_cancelled_inner_call_dooms_the_transaction(notes: Notes) {
    let doomed = notes.call("outer", REQUIRED, async {
        write_and_cancel(&notes, REQUIRED, "lost").await;
        notes.write("lost too").await
    });
    assert!(transaction_error(doomed.await).to_string().ends_with("`inner.run` was cancelled"));
    assert_eq!(notes.committed().await, NONE);
}

async fn a_savepoint_undoes_a_panic_and_a_cancellation(notes: Notes) {
    let kept = notes.call("outer", REQUIRED, async {
        write_and_panic(&notes, NESTED, "lost").await;
        notes.write("kept").await?;
        write_and_cancel(&notes, NESTED, "lost too").await;
        Ok(())
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn a_failed_commit_reaches_the_caller(notes: Notes) {
    let notes = notes.reopen(AnyPoolOptions::new().max_connections(1)).await;
    let dangling = notes.execute("INSERT INTO notes VALUES ('reply', 'nothing')");
    let error = transaction_error(notes.call("lone", REQUIRED, dangling).await);
    assert!(!error.is_conflict());
    let TransactionError::Commit(error) = error else { panic!("{error}") };
    assert!(error.as_database_error().unwrap().is_foreign_key_violation());

    notes.call("next", REQUIRED, notes.write("kept")).await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn set_rollback_only_names_its_cause(notes: Notes) {
    let doomed = notes.call("lone", REQUIRED, async {
        notes.database.transaction().unwrap().set_rollback_only("this is a dry run")?;
        notes.write("lost").await
    });
    assert!(transaction_error(doomed.await).to_string().ends_with("because this is a dry run"));
    assert_eq!(notes.committed().await, NONE);
}

async fn a_cancellation_at_any_wait_leaves_the_connection_clean(observer: Notes) {
    let notes = observer.reopen(AnyPoolOptions::new().max_connections(1)).await;
    for settings in [REQUIRED, REQUIRED.read_only()] {
        for waits in 0.. {
            let call = notes.call("lone", settings, async {
                notes.execute("SELECT 1").await?;
                notes.execute("SELECT 2").await
            });
            let ended = cancel_at_wait(waits, call).await;

            // Inside a leftover transaction, this would stay out of the observer's sight.
            notes.write("alone").await.unwrap();
            assert_eq!(observer.committed().await, ["alone"], "cancelled at wait {waits}");
            notes.call("next", REQUIRED, notes.execute("DELETE FROM notes")).await.unwrap();
            if let Some(ended) = ended {
                ended.unwrap();
                break;
            }
        }
    }
}

async fn a_savepoint_cancelled_at_any_wait_is_never_committed(notes: Notes) {
    for waits in 0.. {
        let mut ended = None;
        let outer = notes.call("outer", REQUIRED, async {
            ended = cancel_at_wait(waits, notes.call("inner", NESTED, notes.write("note"))).await;
            Ok(())
        });
        let outer = outer.await;
        if let Some(ended) = ended {
            ended.and(outer).unwrap();
            assert_eq!(notes.committed().await, ["note"]);
            break;
        }
        assert_eq!(notes.committed().await, NONE, "cancelled at wait {waits}");
    }
}

#[tokio::test]
#[ignore = "needs AOP_TEST_POSTGRES_URL"]
async fn a_swallowed_statement_error_fails_the_commit_on_postgres() {
    let notes = Notes::postgres().await;
    let doomed = notes.call("lone", REQUIRED, async {
        notes.write("twice").await?;
        notes.write("twice").await.unwrap_err();
        Ok(())
    });
    assert!(matches!(transaction_error(doomed.await), TransactionError::Commit(_)));
    assert_eq!(notes.committed().await, NONE);
}

#[tokio::test]
async fn nothing_is_written_after_sqlite_has_rolled_back_by_itself() {
    let notes = Notes::sqlite().await;
    let doomed = notes.call("lone", REQUIRED, async {
        notes.write("twice").await?;
        notes.execute("INSERT OR ROLLBACK INTO notes (text) VALUES ('twice')").await.unwrap_err();
        notes.write("lost").await.unwrap_err();
        let _ = notes.write("lost too").await;
        Ok(())
    });
    assert!(transaction_error(doomed.await).to_string().ends_with("made SQLite roll it back"));
    assert_eq!(notes.committed().await, NONE);
}
