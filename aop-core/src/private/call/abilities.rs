//! Questions that only descriptions ask, about the type that advice sees a value as.

use std::any::Any;
use std::error::Error;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::Deref;

use super::shape::{Shape, question};
use crate::advice::AdviceError;
use crate::meta::slot::Slot;
use crate::meta::value::{Abilities, DynError, SharedError};
use crate::meta::{OwnedValue, ValueKey};

type About<T> = Shape<PhantomData<T>>;

const NONE: Abilities =
    Abilities { to_owned: None, to_key: None, as_error: None, as_shared_error: None, carry: None };

question!(Copies::__aop_copies {
    impl[T: ?Sized + ToOwned<Owned: Send + Sync> + Hash + Eq + 'static] &&About<T> => Abilities =
        Abilities { to_owned: Some(OwnedValue::copy_of::<T>), to_key: Some(ValueKey::copy_of::<T>), ..NONE };
    impl[T: ?Sized + ToOwned<Owned: Send + Sync> + 'static] &About<T> => Abilities =
        Abilities { to_owned: Some(OwnedValue::copy_of::<T>), ..NONE };
    impl[T: ?Sized] About<T> => Abilities = NONE;
});

question!(AsError::__aop_error {
    impl[T: Error + Send + Sync + 'static] &&&&About<T> => Abilities = Abilities {
        as_error: Some(|slot| Some(slot.get::<T>()?)),
        as_shared_error: Some(|slot| Some(slot.get::<T>()?)),
        ..NONE
    };
    impl[T: Error + 'static] &&&About<T> => Abilities =
        Abilities { as_error: Some(|slot| Some(slot.get::<T>()?)), ..NONE };
    impl[T: Deref<Target = SharedError> + 'static] &&About<T> => Abilities = Abilities {
        as_error: Some(|slot| Some(&**slot.get::<T>()?)),
        as_shared_error: Some(|slot| Some(&**slot.get::<T>()?)),
        ..NONE
    };
    impl[T: Deref<Target = DynError> + 'static] &About<T> => Abilities =
        Abilities { as_error: Some(|slot| Some(&**slot.get::<T>()?)), ..NONE };
    impl[T: ?Sized] About<T> => Abilities = NONE;
});

question!(Carries::__aop_carries {
    impl[T: From<AdviceError> + 'static] &About<T> => Abilities =
        Abilities { carry: Some(carry::<T>), ..NONE };
    impl[T: ?Sized] About<T> => Abilities = NONE;
});

fn carry<E: From<AdviceError> + 'static>(error: &mut dyn Any, slot: &mut dyn Slot) {
    let error = error.downcast_mut::<Option<AdviceError>>().and_then(Option::take);
    slot.swap(&mut error.map(E::from));
}
