-- Times are milliseconds since the Unix epoch. Booleans are 0 or 1. Every *_hash is SHA-256.
-- Written for SQLite; on PostgreSQL the two type names become BIGINT and BYTEA, and the
-- rowid clause is dropped.

CREATE TABLE settings (
    name  TEXT PRIMARY KEY NOT NULL,
    value TEXT NOT NULL
);

CREATE TABLE apps (
    client_id             TEXT PRIMARY KEY NOT NULL,
    name                  TEXT NOT NULL,
    redirect_uris         TEXT NOT NULL, -- one on each line
    access                TEXT NOT NULL,
    phone_login           TEXT NOT NULL,
    require_pkce          INTEGER NOT NULL,
    id_token_alg          TEXT NOT NULL,
    secret_hash           BLOB NOT NULL,
    previous_secret_hash  BLOB,
    previous_secret_until INTEGER,
    disabled              INTEGER NOT NULL,
    created_at            INTEGER NOT NULL
);

CREATE TABLE users (
    id           TEXT PRIMARY KEY NOT NULL,
    email        TEXT NOT NULL,
    name         TEXT NOT NULL,
    -- Lower-cased by the program, because the databases disagree outside ASCII.
    folded_email TEXT NOT NULL UNIQUE,
    folded_name  TEXT NOT NULL,
    admin        INTEGER NOT NULL,
    disabled     INTEGER NOT NULL,
    created_at   INTEGER NOT NULL
) WITHOUT ROWID; -- every token's user is then one search, not two
CREATE INDEX users_search ON users (folded_email, folded_name);
CREATE INDEX users_admins ON users (id) WHERE admin = 1;

-- The users chosen for an application whose access is 'chosen'.
CREATE TABLE members (
    client_id TEXT NOT NULL REFERENCES apps ON DELETE CASCADE,
    user_id   TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    PRIMARY KEY (client_id, user_id)
);
CREATE INDEX members_user ON members (user_id);

CREATE TABLE passkeys (
    id            TEXT PRIMARY KEY NOT NULL,
    user_id       TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    credential_id TEXT NOT NULL UNIQUE,
    credential    TEXT NOT NULL, -- JSON
    name          TEXT NOT NULL,
    created_at    INTEGER NOT NULL,
    last_used_at  INTEGER
);
CREATE INDEX passkeys_user ON passkeys (user_id);

CREATE TABLE invitations (
    id          INTEGER PRIMARY KEY,
    user_id     TEXT NOT NULL UNIQUE REFERENCES users ON DELETE CASCADE,
    secret_hash BLOB NOT NULL,
    return_to   TEXT,
    issued_by   TEXT REFERENCES users ON DELETE CASCADE, -- NULL from the command line
    expires_at  INTEGER NOT NULL
);
CREATE INDEX invitations_issuer ON invitations (issued_by);
CREATE INDEX invitations_expiry ON invitations (expires_at);

CREATE TABLE spent_challenges (
    id         BLOB PRIMARY KEY NOT NULL,
    expires_at INTEGER NOT NULL
);
CREATE INDEX spent_challenges_expiry ON spent_challenges (expires_at);

-- Login attempts that were approved or denied. Open ones are not stored.
CREATE TABLE attempts (
    id         BLOB PRIMARY KEY NOT NULL,
    user_id    TEXT,    -- NULL when denied
    method     TEXT NOT NULL,
    decided_at INTEGER NOT NULL,
    address    TEXT,    -- of the device that approved
    collected  INTEGER, -- the grant or session that the browser was given
    expires_at INTEGER NOT NULL
);
CREATE INDEX attempts_expiry ON attempts (expires_at);
CREATE INDEX attempts_by_phone ON attempts (decided_at) WHERE method = 'phone' AND collected IS NULL;

CREATE TABLE grants (
    id         INTEGER PRIMARY KEY,
    client_id  TEXT NOT NULL REFERENCES apps ON DELETE CASCADE,
    user_id    TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    request    TEXT NOT NULL, -- JSON
    auth_time  INTEGER NOT NULL,
    code_hash  BLOB NOT NULL,
    token_hash BLOB,
    issued_at  INTEGER,
    revoked    INTEGER NOT NULL,
    expires_at INTEGER NOT NULL
);
CREATE INDEX grants_user ON grants (user_id);
CREATE INDEX grants_expiry ON grants (expires_at);

CREATE TABLE sessions (
    id          INTEGER PRIMARY KEY,
    user_id     TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    area        TEXT NOT NULL,
    secret_hash BLOB NOT NULL,
    expires_at  INTEGER NOT NULL
);
CREATE INDEX sessions_user ON sessions (user_id);

CREATE TABLE signing_keys (
    id          TEXT PRIMARY KEY NOT NULL,
    algorithm   TEXT NOT NULL,
    private_key BLOB NOT NULL, -- PKCS #8; empty once retired
    public_jwk  TEXT NOT NULL,
    created_at  INTEGER NOT NULL,
    expires_at  INTEGER        -- NULL for the key that signs now
);
CREATE UNIQUE INDEX signing_keys_current ON signing_keys (algorithm) WHERE expires_at IS NULL;

CREATE TABLE activity (
    id        INTEGER PRIMARY KEY,
    at        INTEGER NOT NULL,
    kind      TEXT NOT NULL,
    detail    TEXT NOT NULL,
    email     TEXT, -- lower-cased
    client_id TEXT,
    actor     TEXT,
    method    TEXT,
    address   TEXT,
    count     INTEGER NOT NULL,
    -- Like refusals in one stretch of time share this value, and so one row.
    likeness  BLOB
);
CREATE INDEX activity_time ON activity (at);
CREATE INDEX activity_kind ON activity (kind, at, method);
CREATE INDEX activity_user ON activity (email, at) WHERE email IS NOT NULL;
CREATE INDEX activity_app ON activity (client_id, at, kind) WHERE client_id IS NOT NULL;
CREATE UNIQUE INDEX activity_likeness ON activity (likeness) WHERE likeness IS NOT NULL;
