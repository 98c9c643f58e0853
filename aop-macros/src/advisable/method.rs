//! The proxy's impl of one method.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Safety;

use super::future::{BoxedFuture, Threads};
use super::shapes::{Shapes, hygienic};
use super::signature::{Keeping, Parameter, Receiver};

impl Shapes<'_> {
    pub fn proxy_method(&self) -> TokenStream {
        let method = self.method;
        let (cfgs, signature, slot, key) =
            (&method.cfgs, &method.signature, method.slot, self.model.key());
        let this = signature.receiver().map(|receiver| receiver.self_token);
        let open = match method.receiver {
            Receiver::Shared => quote!(shared),
            Receiver::Exclusive if self.model.extends("Unpin") => quote!(unpinned),
            Receiver::Exclusive => quote!(exclusive),
            Receiver::Pinned => quote!(pinned),
            Receiver::Boxed if self.model.extends("Unpin") => quote!(unpinned_box),
            Receiver::Boxed => quote!(boxed),
            Receiver::PinnedBox => quote!(pinned_box),
            Receiver::Counted => quote!(counted),
        };
        let direct = self.call_target(&hygienic!(__target), |_, local| quote!(#local));
        let (output, receiver) = (self.output(), self.receiver_slot());
        let arguments =
            method.parameters.iter().rev().map(|parameter| self.argument_slot(parameter));
        let returns =
            [hygienic!(__value), hygienic!(__error)].map(|it| self.lens(&it, &method.output));
        let advised = match &method.future {
            Some(future) => self.async_call(future),
            None => self.sync_call(),
        };
        hygienic! {
            #cfgs
            #signature {
                let (__target, __chain) = __c::Proxy::#open(#this, __c::key::<#key>(), #slot);
                let ::core::option::Option::Some(__chain) = __chain else { return #direct };
                #output
                let __returns = (__split, #(#returns),*);
                let mut __receiver = #receiver;
                let __arguments = ();
                #(#arguments)*
                #advised
            }
        }
    }

    fn call_target(
        &self,
        receiver: &TokenStream,
        argument: impl Fn(usize, &syn::Ident) -> TokenStream,
    ) -> TokenStream {
        let (path, signature) = (self.model.path(), &self.method.signature);
        let arguments = self.method.parameters.iter().enumerate().map(|(index, parameter)| {
            let (cfgs, value) = (&parameter.cfgs, argument(index, &parameter.local));
            quote!(#cfgs #value)
        });
        let name = &signature.ident;
        let call = quote!(<__X as #path>::#name(#receiver, #(#arguments),*));
        match &signature.safety {
            // The caller's promise about the arguments passes on to the target.
            Safety::Unsafe(keyword) => quote!(#keyword { #call }),
            _ => call,
        }
    }

    fn receiver_slot(&self) -> TokenStream {
        let unseen = quote!(__c::lens(__c::Opaque, __c::No, __c::Open));
        match self.method.receiver {
            Receiver::Shared => hygienic!(__c::Same(__target)),
            Receiver::Exclusive => {
                let loan = Self::loan(self.method.receiver_loan());
                hygienic!(__c::lent_mut(__target, #unseen, #loan))
            }
            Receiver::Counted => hygienic!(__c::held(__target, #unseen, __c::Cloned)),
            Receiver::Pinned | Receiver::Boxed | Receiver::PinnedBox => {
                hygienic!(__c::held(__target, #unseen, __c::No))
            }
        }
    }

    fn argument_slot(&self, parameter: &Parameter) -> TokenStream {
        let Parameter { local, ty, cfgs, .. } = parameter;
        let (shape, lens) = (self.shape(ty), self.lens(&hygienic!(__shape), ty));
        let slot = match self.method.keeping(parameter) {
            Keeping::Held => hygienic!(__c::held(#local, #lens, (&&&__shape).__aop_reuse())),
            Keeping::Copied => quote!(__c::copied(#local)),
            Keeping::Lent(loan) => {
                let loan = Self::loan(loan);
                quote!(__c::lent(#local, #lens, #loan))
            }
            Keeping::LentMut(loan) => {
                let loan = Self::loan(loan);
                quote!(__c::lent_mut(#local, #lens, #loan))
            }
        };
        hygienic!(#cfgs let __arguments = ({ let __shape = #shape; #slot }, __arguments);)
    }

    /// Gives each slot in `__arguments`, a `&mut` to the list, its parameter's local name.
    fn unpack(&self) -> TokenStream {
        let unpack = |Parameter { local, cfgs, .. }: &Parameter| hygienic!(#cfgs let (#local, __arguments) = __arguments;);
        self.method.parameters.iter().map(unpack).collect()
    }

    /// One attempt at the target, which leaves the slots fit for another where it can.
    fn attempt(&self) -> TokenStream {
        let unpack = self.unpack();
        let call = self.call_target(&hygienic!(__receiver.pass(true)), |index, local| {
            let position = self.method.position(index);
            hygienic!(#local.pass(__keep.has(#position)))
        });
        quote!({ #unpack #call })
    }

    fn sync_call(&self) -> TokenStream {
        let attempt = self.attempt();
        if !self.method.diverges() {
            return hygienic! {
                __c::call(&__chain, __arguments, __returns, move |__arguments, __keep| #attempt)
            };
        }
        hygienic! {
            match __c::call(
                &__chain,
                __arguments,
                __returns,
                move |__arguments, __keep| -> ::core::convert::Infallible #attempt,
            ) {}
        }
    }

    fn async_call(&self, future: &BoxedFuture) -> TokenStream {
        let (launcher, attempt) = (self.launcher(future), self.attempt());
        let chain = match (self.method.borrows_self(), self.method.future_holds_receiver()) {
            (true, true) => hygienic!(&**__chain),
            (true, false) => hygienic!(::std::sync::Arc::clone(__chain)),
            (false, _) => hygienic!(__chain),
        };
        let open =
            hygienic!(let (__receiver, __arguments) = (&mut __receiver.0, &mut __arguments.0););
        let eager = if self.may_be_eager(future) {
            let unpack = self.unpack();
            let call =
                self.call_target(&hygienic!(__receiver.take()), |_, local| quote!(#local.take()));
            hygienic!(|mut __receiver, mut __arguments| { #open #unpack #call })
        } else {
            quote!(|_, _| ())
        };
        let launch = if future.threads == Threads::Local { quote!(local) } else { quote!(send) };
        let launched = hygienic! {
            #launcher.#launch(
                #chain,
                (__c::within(__receiver), __c::within(__arguments), __returns),
                |__receiver, __arguments, __keep| { #open #attempt },
                #eager,
            )
        };
        let shared = match future.threads {
            Threads::SendAndSync => quote!(__c::make_sync(#launched)),
            Threads::Send | Threads::Local => launched,
        };
        if future.is_unpin { quote!(::std::boxed::Box::pin(#shared)) } else { shared }
    }
}
