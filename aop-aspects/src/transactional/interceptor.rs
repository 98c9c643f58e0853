//! The advice: what each propagation mode does around a call.

use aop_core::advice::{AsyncInterceptor, Failure};
use aop_core::{AsyncInvocation, Outcome};

use super::owner::Owner;
use super::scope::Scope;
use super::{Database, Driver, Propagation, Transaction, TransactionError, Transactional};

pub(super) struct Interceptor<DB: Driver> {
    pub database: Database<DB>,
    pub rule: Transactional,
}

type Advised = Result<Outcome, TransactionError>;

impl<DB: Driver> AsyncInterceptor for Interceptor<DB> {
    type Error = TransactionError;

    async fn invoke(&self, call: &mut AsyncInvocation<'_>) -> Advised {
        use Propagation::{
            Mandatory, Nested, Never, NotSupported, Required, RequiresNew, Supports,
        };

        let (scope, pool) = (Scope::current(), self.database.pool());
        match (self.rule.propagation, scope.transaction(pool)) {
            (Required | Supports | Mandatory, Some(current)) => {
                self.check_isolation(&current, call)?;
                Ok(join(&current, scope.with(pool, &current), call).await)
            }
            (Nested, Some(current)) => {
                self.check_isolation(&current, call)?;
                self.own(Owner::new(current.savepoint().await?), scope, call).await
            }
            (Required | Nested, None) | (RequiresNew, _) => {
                let owner = self.database.begin(&self.rule, &scope).await?;
                self.own(owner, scope.suspending(pool), call).await
            }
            (NotSupported, Some(_)) => Ok(scope.suspending(pool).run(call.proceed()).await),
            (Supports | NotSupported | Never, None) => Ok(call.proceed().await),
            (Mandatory, None) => Err(TransactionError::Missing { method: call.to_string() }),
            (Never, Some(_)) => Err(TransactionError::Forbidden { method: call.to_string() }),
        }
    }
}

impl<DB: Driver> Interceptor<DB> {
    async fn own(&self, owner: Owner<DB>, scope: Scope, call: &mut AsyncInvocation<'_>) -> Advised {
        let outcome =
            scope.with(self.database.pool(), owner.transaction()).run(call.proceed()).await;
        if outcome.is_err() {
            owner.roll_back().await;
            return Ok(outcome);
        }
        // A caller that cancels now cannot tell whether the savepoint's work was kept.
        let releasing = owner.transaction().parent().map(|parent| parent.join(call));
        let committed = owner.commit().await;
        if let Some(releasing) = releasing {
            releasing.finish();
        }
        committed.map(|()| outcome)
    }

    fn check_isolation(
        &self,
        current: &Transaction<DB>,
        call: &AsyncInvocation<'_>,
    ) -> Result<(), TransactionError> {
        match self.rule.isolation {
            Some(wanted) if wanted > current.terms().isolation => {
                Err(TransactionError::WeakIsolation { method: call.to_string(), wanted })
            }
            _ => Ok(()),
        }
    }
}

async fn join<DB: Driver>(
    transaction: &Transaction<DB>,
    scope: Scope,
    call: &mut AsyncInvocation<'_>,
) -> Outcome {
    let participant = transaction.join(call);
    let outcome = scope.run(call.proceed()).await;
    if let Some(error) = call.join_point().error() {
        transaction.doom(format!("`{}` failed: {}", **call, Failure::Error(error)));
    }
    participant.finish();
    outcome
}
