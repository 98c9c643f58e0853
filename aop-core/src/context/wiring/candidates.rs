//! Chooses among the beans of one type, in a time that does not grow with their number.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use crate::context::inject::Mark;
use crate::context::{BeanDefinition, BeanId, Definitions, Qualifier};
use crate::meta::TypeInfo;

/// The beans that fit one type and set of qualifiers. Each list is sorted by id.
#[derive(Default)]
pub(in crate::context) struct Pool {
    primary: Vec<BeanId>,
    not_fallback: Vec<BeanId>,
    all: Vec<BeanId>,
}

/// Several beans that nothing tells apart.
pub(in crate::context) struct Tie {
    pub count: usize,
    pub first_few: Vec<BeanId>,
}

impl Pool {
    pub fn add(&mut self, bean: &BeanDefinition) {
        self.all.push(bean.id);
        if bean.primary {
            self.primary.push(bean.id);
        }
        if !bean.fallback {
            self.not_fallback.push(bean.id);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The best bean other than `except`, where `by_name` settles a tie that it is part of.
    pub fn pick(
        &self,
        except: Option<BeanId>,
        by_name: Option<BeanId>,
    ) -> Result<Option<BeanId>, Tie> {
        for tier in [&self.primary, &self.not_fallback, &self.all] {
            let others = || tier.iter().copied().filter(|id| Some(*id) != except);
            let has = |id: Option<BeanId>| id.is_some_and(|id| tier.binary_search(&id).is_ok());
            match tier.len() - usize::from(has(except)) {
                0 => {}
                1 => return Ok(others().next()),
                _ if by_name != except && has(by_name) => return Ok(by_name),
                count => return Err(Tie { count, first_few: others().take(10).collect() }),
            }
        }
        Ok(None)
    }

    pub fn in_order(&self, except: Option<BeanId>, definitions: &Definitions) -> Vec<BeanId> {
        let mut all: Vec<_> = self.all.iter().copied().filter(|id| Some(*id) != except).collect();
        all.sort_by_key(|id| definitions.at(*id).rank());
        all
    }
}

pub(super) struct Candidates<'a> {
    definitions: &'a Definitions,
    pools: FxHashMap<(TypeInfo, &'a [Qualifier]), Pool>,
    /// The beans with each `qualifier` string. Names have an index already.
    labelled: OnceCell<FxHashMap<&'a str, Vec<BeanId>>>,
}

impl<'a> Candidates<'a> {
    pub fn new(definitions: &'a Definitions) -> Self {
        Self { definitions, pools: FxHashMap::default(), labelled: OnceCell::new() }
    }

    pub fn pool(&mut self, wanted: TypeInfo, qualifiers: &'a [Qualifier]) -> &Pool {
        let Self { definitions, pools, labelled } = self;
        pools.entry((wanted, qualifiers)).or_insert_with(|| {
            let text = qualifiers.iter().find_map(|qualifier| match &qualifier.0 {
                Mark::Text(text) => Some(text.as_str()),
                Mark::Annotation(_) => None,
            });
            let mut ids: Vec<_> = match text {
                Some(text) => {
                    let labelled = labelled.get_or_init(|| index_labels(definitions)).get(text);
                    let named = definitions.named(text).map(BeanDefinition::id);
                    labelled.into_iter().flatten().copied().chain(named).collect()
                }
                None => definitions.of_type(wanted).map(BeanDefinition::id).collect(),
            };
            ids.sort_unstable();
            ids.dedup();
            let mut pool = Pool::default();
            for bean in ids.into_iter().map(|id| definitions.at(id)) {
                let fits = bean.types().any(|offered| offered == wanted);
                if fits && qualifiers.iter().all(|qualifier| answers_to(bean, qualifier)) {
                    pool.add(bean);
                }
            }
            pool
        })
    }
}

fn index_labels(definitions: &Definitions) -> FxHashMap<&str, Vec<BeanId>> {
    let mut index = FxHashMap::<_, Vec<_>>::default();
    for bean in definitions.iter() {
        for qualifier in &bean.qualifiers {
            index.entry(qualifier.as_str()).or_default().push(bean.id);
        }
    }
    index
}

fn answers_to(bean: &BeanDefinition, qualifier: &Qualifier) -> bool {
    match &qualifier.0 {
        Mark::Text(text) => bean.names().chain(&bean.qualifiers).any(|own| own == text),
        Mark::Annotation(wanted) => bean.annotations.iter().any(|it| it.type_info() == *wanted),
    }
}
