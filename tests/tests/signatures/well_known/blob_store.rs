//! The shape of `object_store::ObjectStore`: async defaults, boxed streams and `Display`.

use std::fmt;
use std::ops::Range;
use std::path::Path;
use std::pin::Pin;

use aop_core::prelude::*;
use async_trait::async_trait;

use crate::support::Calls;

type Result<T, E = std::io::Error> = std::result::Result<T, E>;
type Feed<'a, T> = Pin<Box<dyn Iterator<Item = T> + Send + 'a>>;

#[advisable]
#[async_trait]
trait Blobs: fmt::Display + Send + Sync + fmt::Debug + 'static {
    async fn read(&self, place: &Path, span: Range<usize>) -> Result<Vec<u8>>;

    async fn read_all(&self, place: &Path, spans: &[Range<usize>]) -> Result<Vec<Vec<u8>>> {
        let mut parts = Vec::new();
        for span in spans {
            parts.push(self.read(place, span.clone()).await?);
        }
        Ok(parts)
    }

    async fn browse(&self, under: Option<&Path>) -> Result<Feed<'_, usize>>;
    fn erase<'a>(&'a self, places: Feed<'a, Result<u8>>) -> Feed<'a, Result<u8>>;
}

#[derive(Debug)]
struct Letters;

impl fmt::Display for Letters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("letters")
    }
}

#[async_trait]
impl Blobs for Letters {
    async fn read(&self, _: &Path, span: Range<usize>) -> Result<Vec<u8>> {
        Ok(b"abcd"[span].to_vec())
    }
    async fn browse(&self, under: Option<&Path>) -> Result<Feed<'_, usize>> {
        Ok(Box::pin(0..under.map_or(0, |path| path.iter().count())))
    }
    fn erase<'a>(&'a self, places: Feed<'a, Result<u8>>) -> Feed<'a, Result<u8>> {
        places
    }
}

#[tokio::test]
async fn a_blob_store_is_advised() {
    let calls = Calls::new();
    let blobs = calls.watch(Letters).build::<dyn Blobs>().unwrap();
    let place = Path::new("a/b");
    assert_eq!(blobs.read_all(place, &[0..1, 3..4]).await.unwrap(), [b"a", b"d"]);
    assert_eq!(blobs.browse(Some(place)).await.unwrap().size_hint().0, 2);
    assert_eq!(blobs.erase(Box::pin([Ok(1)].into_iter())).size_hint().0, 1);
    assert_eq!(format!("{blobs} {blobs:?}"), "letters Letters");
    assert_eq!(calls.names(), ["read_all", "browse", "erase"]);
}
