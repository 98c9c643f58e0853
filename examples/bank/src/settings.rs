//! The properties, from flags, environment variables or an `application` file.

use anyhow::ensure;
use aop_core::prelude::*;

#[component]
pub struct Settings {
    #[value("${server.port:8080}")]
    pub port: u16,
    #[value("${database.url:sqlite://bank.db}")]
    pub database_url: String,
    /// Empty for none.
    #[value("${redis.url:}")]
    pub redis_url: String,
    /// An empty one counts as none.
    #[value("${bank.teller-token}")]
    pub teller_token: Option<String>,
}

#[component]
impl Settings {
    #[post_construct]
    fn check(&self) -> anyhow::Result<()> {
        let fits_a_header = |token: &String| token.bytes().all(|it| it.is_ascii_graphic());
        ensure!(
            self.teller_token.as_ref().is_none_or(fits_a_header),
            "`bank.teller-token` may have only visible ASCII characters"
        );
        Ok(())
    }
}
