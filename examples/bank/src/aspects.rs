//! Everything that the business code does not do.
//!
//! The teller's roles, cache keys and transactions are annotations on its methods. The other
//! aspects are applied here, by pointcut, to code that knows nothing of them.

use std::sync::Arc;
use std::time::Duration;

use aop_aspects::*;
use aop_core::prelude::*;

use crate::business::{Account, BankError};
use crate::settings::Settings;
use crate::storage::{self, Storage};

const TELLER: &str = "execution(* bank::business::..::Teller::*(..))";
const LEDGER: &str = "execution(* bank::business::..::Ledger::*(..))";

#[configuration]
struct Aspects;

#[configuration]
impl Aspects {
    #[bean]
    fn tracing() -> TracingAspect {
        TracingAspect::new()
            .apply(TELLER, Traced::new())
            .apply(LEDGER, Traced::new().level(tracing::Level::DEBUG))
    }

    #[bean]
    fn metrics() -> MetricsAspect {
        MetricsAspect::new().apply(TELLER, Metered::new().prefix("bank"))
    }

    #[bean]
    fn security() -> SecurityAspect {
        SecurityAspect::new()
    }

    #[bean]
    fn caching(settings: Arc<Settings>, storage: Arc<Storage>) -> anyhow::Result<CacheAspect> {
        let aspect = if settings.redis_url.is_empty() {
            CacheAspect::new()
        } else {
            let redis = RedisCache::open(&settings.redis_url)
                .map_err(|error| anyhow::anyhow!("cannot use `redis.url`: {error}"))?;
            CacheAspect::redis(redis.prefix(format!("bank:{}", storage.bank_id)).value::<Account>())
        };
        Ok(aspect.ttl(Duration::from_secs(60)))
    }

    /// Only a conflict is retried, because only then is it certain that nothing was written.
    #[bean]
    fn retries() -> RetryAspect {
        let retry = Retry::attempts(5).backoff(Duration::from_millis(10)).jitter();
        RetryAspect::new().apply(TELLER, retry.when::<BankError>(storage::is_conflict))
    }

    /// Reads only: a write that is cancelled as it commits would be reported as failed, yet stand.
    #[bean]
    fn timeouts() -> TimeoutAspect {
        TimeoutAspect::new().apply("execution(* Teller::account(..))", Timeout::secs(10))
    }

    /// Transfers that wait for each other's locks must leave connections for the reads.
    #[bean]
    fn limits() -> ConcurrencyLimitAspect {
        let half_the_pool = ConcurrencyLimit::permits(storage::CONNECTIONS as usize / 2);
        ConcurrencyLimitAspect::new().apply("execution(* Teller::transfer(..))", half_the_pool)
    }

    #[bean]
    fn transactions(storage: Arc<Storage>) -> TransactionAspect<sqlx::Any> {
        TransactionAspect::new(storage.database.clone())
    }
}
