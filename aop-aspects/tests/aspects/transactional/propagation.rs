//! Each mode, with and without a current transaction.

use aop_aspects::transactional::Propagation::{self, *};
use aop_aspects::transactional::TransactionError;

use super::notes::{NESTED, NONE, Notes, REQUIRED, transaction_error};

on_both_databases![
    required_alone_begins,
    requires_new_alone_begins,
    nested_alone_begins,
    supports_alone_runs_without,
    not_supported_alone_runs_without,
    never_alone_runs_without,
    mandatory_alone_fails,
    required_joins,
    supports_joins,
    mandatory_joins,
    requires_new_commits_though_its_caller_fails,
    requires_new_fails_without_dooming_its_caller,
    not_supported_suspends,
    never_fails_in_a_transaction,
    nested_undoes_only_its_own_work,
    nested_is_undone_with_its_caller,
    a_failure_inside_nested_dooms_only_the_savepoint,
    concurrent_savepoints_do_not_undo_each_other,
];

async fn begins(notes: Notes, mode: Propagation) {
    let settings = REQUIRED.propagation(mode);
    let failed = notes.call("lone", settings, notes.write_and_fail("lost")).await;
    assert_eq!(failed.unwrap_err().to_string(), "out of ink");
    let kept = notes.call("lone", settings, async {
        notes.write("kept").await?;
        assert_eq!(notes.committed().await, NONE);
        Ok(())
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn runs_without(notes: Notes, mode: Propagation) {
    let failed = notes.call("lone", REQUIRED.propagation(mode), notes.write_and_fail("kept")).await;
    assert_eq!(failed.unwrap_err().to_string(), "out of ink");
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn joins(notes: Notes, mode: Propagation) {
    let settings = REQUIRED.propagation(mode);
    let doomed = notes.call("outer", REQUIRED, async {
        notes.write("lost").await?;
        notes.call("first", settings, notes.write_and_fail("lost too")).await.unwrap_err();
        notes.call("second", settings, async { Err("a later failure".into()) }).await.unwrap_err();
        assert!(notes.database.transaction().unwrap().is_rollback_only());
        Ok(())
    });
    assert_eq!(
        transaction_error(doomed.await).to_string(),
        "the transaction was marked rollback-only, because `first.run` failed: out of ink"
    );
    let kept = notes.call("outer", REQUIRED, async {
        notes.call("inner", settings, notes.write("kept")).await?;
        assert_eq!(notes.visible().await, ["kept"]);
        assert_eq!(notes.committed().await, NONE);
        Ok(())
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn required_alone_begins(notes: Notes) {
    begins(notes, Required).await;
}

async fn requires_new_alone_begins(notes: Notes) {
    begins(notes, RequiresNew).await;
}

async fn nested_alone_begins(notes: Notes) {
    begins(notes, Nested).await;
}

async fn supports_alone_runs_without(notes: Notes) {
    runs_without(notes, Supports).await;
}

async fn not_supported_alone_runs_without(notes: Notes) {
    runs_without(notes, NotSupported).await;
}

async fn never_alone_runs_without(notes: Notes) {
    runs_without(notes, Never).await;
}

async fn mandatory_alone_fails(notes: Notes) {
    let refused = notes.call("lone", REQUIRED.propagation(Mandatory), notes.write("no")).await;
    assert_eq!(
        transaction_error(refused).to_string(),
        "`lone.run` must be called in a transaction, and there is none"
    );
    assert_eq!(notes.committed().await, NONE);
}

async fn required_joins(notes: Notes) {
    joins(notes, Required).await;
}

async fn supports_joins(notes: Notes) {
    joins(notes, Supports).await;
}

async fn mandatory_joins(notes: Notes) {
    joins(notes, Mandatory).await;
}

// SQLite has one writer at a time, so there the caller only reads.
async fn requires_new_commits_though_its_caller_fails(notes: Notes) {
    let outer = if notes.is_sqlite() { REQUIRED.read_only() } else { REQUIRED };
    let failed = notes.call("outer", outer, async {
        notes.call("inner", REQUIRED.propagation(RequiresNew), notes.write("kept")).await?;
        assert_eq!(notes.committed().await, ["kept"]);
        notes.write_and_fail("lost").await
    });
    failed.await.unwrap_err();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn requires_new_fails_without_dooming_its_caller(notes: Notes) {
    let kept = notes.call("outer", REQUIRED, async {
        notes.write("before").await?;
        let inner = notes.call("inner", REQUIRED.propagation(RequiresNew).read_only(), async {
            assert!(notes.in_transaction());
            assert_eq!(notes.visible().await, NONE);
            Err("nothing there".into())
        });
        assert_eq!(inner.await.unwrap_err().to_string(), "nothing there");
        assert_eq!(notes.visible().await, ["before"]);
        notes.write("after").await
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["after", "before"]);
}

async fn not_supported_suspends(notes: Notes) {
    let kept = notes.call("outer", REQUIRED, async {
        notes.write("kept").await?;
        let inner = notes.call("inner", REQUIRED.propagation(NotSupported), async {
            assert!(!notes.in_transaction());
            assert_eq!(notes.visible().await, NONE);
            notes.call("innermost", REQUIRED.propagation(Never), async { Ok(()) }).await?;
            Err("nothing there".into())
        });
        assert_eq!(inner.await.unwrap_err().to_string(), "nothing there");
        assert_eq!(notes.visible().await, ["kept"]);
        Ok(())
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn never_fails_in_a_transaction(notes: Notes) {
    let kept = notes.call("outer", REQUIRED, async {
        let refused = notes.call("inner", REQUIRED.propagation(Never), notes.write("no")).await;
        assert!(matches!(transaction_error(refused), TransactionError::Forbidden { .. }));
        notes.write("kept").await
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn nested_undoes_only_its_own_work(notes: Notes) {
    let kept = notes.call("outer", REQUIRED, async {
        notes.write("a").await?;
        let middle = notes.call("middle", NESTED, async {
            notes.write("b").await?;
            notes.call("inner", NESTED, notes.write_and_fail("lost")).await.unwrap_err();
            // A failed statement, which without the savepoint would end a PostgreSQL transaction.
            notes.call("inner", NESTED, notes.write("a")).await.unwrap_err();
            Ok(())
        });
        middle.await?;
        notes.write("c").await
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["a", "b", "c"]);
}

async fn nested_is_undone_with_its_caller(notes: Notes) {
    let failed = notes.call("outer", REQUIRED, async {
        notes.call("inner", NESTED, notes.write("lost")).await.unwrap();
        notes.write_and_fail("lost too").await
    });
    failed.await.unwrap_err();
    assert_eq!(notes.committed().await, NONE);
}

async fn a_failure_inside_nested_dooms_only_the_savepoint(notes: Notes) {
    let kept = notes.call("outer", REQUIRED, async {
        let middle = notes.call("middle", NESTED, async {
            notes.call("inner", REQUIRED, notes.write_and_fail("lost")).await.unwrap_err();
            Ok(())
        });
        assert!(matches!(transaction_error(middle.await), TransactionError::RollbackOnly { .. }));
        notes.write("kept").await
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["kept"]);
}

async fn concurrent_savepoints_do_not_undo_each_other(notes: Notes) {
    let kept = notes.call("outer", REQUIRED, async {
        let (failed, nested, plain) = tokio::join!(
            notes.call("one", NESTED, notes.write_and_fail("lost")),
            notes.call("other", NESTED, notes.write("nested")),
            notes.write("plain"),
        );
        failed.unwrap_err();
        nested.and(plain)
    });
    kept.await.unwrap();
    assert_eq!(notes.committed().await, ["nested", "plain"]);
}
