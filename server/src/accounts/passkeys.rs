//! Naming and removing passkeys. Adding one takes a ceremony, which is in `login`.

use super::{Error, Operator, Result, validate};
use crate::model::{Event, Passkey, Secret, User};

impl Operator {
    pub async fn passkey(&self, user: &User, id: &str) -> Result<Passkey> {
        let passkeys = self.store.passkeys(&user.id).await?;
        let found = passkeys.into_iter().find(|passkey| passkey.id == id.trim());
        found.ok_or(Error::Refused("This user has no such passkey. It may have been removed already."))
    }

    pub async fn rename_passkey(&self, user: &User, passkey: Passkey, name: &str) -> Result<()> {
        let name = validate::name(name).map_err(|message| Error::invalid("name", message))?;
        if name != passkey.name {
            let event = self.event(format!("Renamed the passkey {} to {name}", passkey.name)).user(user);
            self.store.rename_passkey(passkey.id, name, event).await?;
        }
        Ok(())
    }

    fn removal(&self, user: &User, passkey: &Passkey) -> Event {
        self.event(format!("Removed the passkey {}", passkey.name)).user(user)
    }

    pub async fn remove_passkey(&self, user: &User, passkey: Passkey) -> Result<()> {
        let event = self.removal(user, &passkey);
        self.store.remove_passkey(passkey, None, event).await?;
        Ok(())
    }

    /// Users cannot lock themselves out.
    pub async fn remove_own_passkey(&self, user: &User, passkey: Passkey, session: Secret) -> Result<()> {
        let event = self.removal(user, &passkey);
        let removed = self.store.remove_passkey(passkey, Some(session), event).await?;
        if removed {
            Ok(())
        } else {
            Err(Error::Refused("The last passkey cannot be removed. Add another first."))
        }
    }
}
