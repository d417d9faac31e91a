PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE twlogin_format (version INTEGER PRIMARY KEY);
INSERT INTO twlogin_format VALUES(1);
CREATE TABLE settings (
    name  TEXT PRIMARY KEY NOT NULL,
    value TEXT NOT NULL
);
INSERT INTO settings VALUES('public_url','https://login.example.com');
INSERT INTO settings VALUES('seal_key','Kg0CyvmCyfKySMYxFqwliT7G6J4QAm2F4E8K6KD8vzE');
INSERT INTO settings VALUES('passkey_url','https://login.example.com');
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
INSERT INTO apps VALUES('63bbf6e5d43b89393d365dccd0793d09','Acme','https://site.example/callback','chosen','any',0,'RS256',X'7598a92ed3475c0b7ef8ec3e004b0cc691fcdc9b278540c2ed2724de2ef549b6',NULL,NULL,0,1797733057277);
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
);
INSERT INTO users VALUES('bfc7bf0d-f6f5-4479-9069-665834bc72e0','user1@example.com','Zoë Test','user1@example.com','zoë test',1,0,1797733057290);
INSERT INTO users VALUES('16a539dc-1adc-4899-9369-25ecddf523c3','user2@example.com','Zoë Test','user2@example.com','zoë test',0,0,1797733057422);
CREATE TABLE members (
    client_id TEXT NOT NULL REFERENCES apps ON DELETE CASCADE,
    user_id   TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    PRIMARY KEY (client_id, user_id)
);
INSERT INTO members VALUES('63bbf6e5d43b89393d365dccd0793d09','bfc7bf0d-f6f5-4479-9069-665834bc72e0');
CREATE TABLE passkeys (
    id            TEXT PRIMARY KEY NOT NULL,
    user_id       TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    credential_id TEXT NOT NULL UNIQUE,
    credential    TEXT NOT NULL, -- JSON
    name          TEXT NOT NULL,
    created_at    INTEGER NOT NULL,
    last_used_at  INTEGER
);
INSERT INTO passkeys VALUES('0c28a0d42f40dfe4','bfc7bf0d-f6f5-4479-9069-665834bc72e0','HeQ9H7RiOznaeQiiMED9kWhTX5PBM_1gHhSWDxEQ05o','{"cred":{"cred_id":"HeQ9H7RiOznaeQiiMED9kWhTX5PBM_1gHhSWDxEQ05o","cred":{"type_":"ES256","key":{"EC_EC2":{"curve":"SECP256R1","x":"UCrXCof5a9yo4Pf7SHqneJoQ4NogFiUfhshPVxBfpYI","y":"aTypFzW2v5KaO_PV5c8dMpO7QhK-vUPl37D-gedHCpY"}}},"counter":0,"transports":null,"user_verified":true,"backup_eligible":false,"backup_state":false,"registration_policy":"required","extensions":{"cred_protect":"Ignored","hmac_create_secret":"NotRequested","appid":"NotRequested","cred_props":"Ignored"},"attestation":{"data":"None","metadata":"None"},"attestation_format":"none"}}','Passkey',1797733057347,1797733057396);
CREATE TABLE invitations (
    id          INTEGER PRIMARY KEY,
    user_id     TEXT NOT NULL UNIQUE REFERENCES users ON DELETE CASCADE,
    secret_hash BLOB NOT NULL,
    return_to   TEXT,
    issued_by   TEXT REFERENCES users ON DELETE CASCADE, -- NULL from the command line
    expires_at  INTEGER NOT NULL
);
INSERT INTO invitations VALUES(1885059738419491545,'16a539dc-1adc-4899-9369-25ecddf523c3',X'ae708dfc8765ff7703038e5ecefe428c3a2ead0caa78cfd647c913c501cbba32',NULL,NULL,1797992257422);
CREATE TABLE spent_challenges (
    id         BLOB PRIMARY KEY NOT NULL,
    expires_at INTEGER NOT NULL
);
INSERT INTO spent_challenges VALUES(X'cb28c1f9e22be3ba76348ea902c8bfa1',1797733357336);
INSERT INTO spent_challenges VALUES(X'f0964d1f0a5ce91fadc26d2d1d8b8fde',1797733357379);
INSERT INTO spent_challenges VALUES(X'8bc6b930b2736f6aa40d76502736e043',1797733357393);
CREATE TABLE attempts (
    id         BLOB PRIMARY KEY NOT NULL,
    user_id    TEXT,    -- NULL when denied
    method     TEXT NOT NULL,
    decided_at INTEGER NOT NULL,
    address    TEXT,    -- of the device that approved
    collected  INTEGER, -- the grant or session that the browser was given
    expires_at INTEGER NOT NULL
);
INSERT INTO attempts VALUES(X'0cecedebeef33717555cf5fc9830279a','bfc7bf0d-f6f5-4479-9069-665834bc72e0','passkey',1797733057382,'127.0.0.1',1885059738382992865,1797734857382);
INSERT INTO attempts VALUES(X'9cc0fbd32d020aa45831d9b244f7f475','bfc7bf0d-f6f5-4479-9069-665834bc72e0','passkey',1797733057396,'127.0.0.1',1885059738397310063,1797734857396);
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
INSERT INTO grants VALUES(1885059738382992865,'63bbf6e5d43b89393d365dccd0793d09','bfc7bf0d-f6f5-4479-9069-665834bc72e0','{"client_id":"63bbf6e5d43b89393d365dccd0793d09","redirect_uri":"https://site.example/callback","redirect_uri_given":false,"state":"a+b c%25&d=/é","scopes":["openid"],"nonce":"n","code_challenge":null,"expected_user":null}',1797733057382,X'83303861befccac2f2a13de5f3cc8afc3ae442e4e3e586c42f5f90d5fd982dcc',NULL,NULL,0,9000000000000);
INSERT INTO grants VALUES(1885059738397310063,'63bbf6e5d43b89393d365dccd0793d09','bfc7bf0d-f6f5-4479-9069-665834bc72e0','{"client_id":"63bbf6e5d43b89393d365dccd0793d09","redirect_uri":"https://site.example/callback","redirect_uri_given":false,"state":"a+b c%25&d=/é","scopes":["email","profile"],"nonce":null,"code_challenge":null,"expected_user":null}',1797733057396,X'4a399ddd5b52f5e81503a452779a5da99c18e0a8cea45b994267ec3b5c197be9',X'38dafa4347582c3d6f806e93017ffbd85805d8708ae4e165eec8db8799a53f85',1797733057409,0,9000000000000);
CREATE TABLE sessions (
    id          INTEGER PRIMARY KEY,
    user_id     TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    area        TEXT NOT NULL,
    secret_hash BLOB NOT NULL,
    expires_at  INTEGER NOT NULL
);
CREATE TABLE signing_keys (
    id          TEXT PRIMARY KEY NOT NULL,
    algorithm   TEXT NOT NULL,
    private_key BLOB NOT NULL, -- PKCS #8; empty once retired
    public_jwk  TEXT NOT NULL,
    created_at  INTEGER NOT NULL,
    expires_at  INTEGER        -- NULL for the key that signs now
);
INSERT INTO signing_keys VALUES('380e348a7a92dcea15cd103077e6091a','RS256',X'308204bc020100300d06092a864886f70d0101010500048204a6308204a2020100028201010096a9c3e7f8b4fd1888de3b1235b8c91d0c1dc9f07c067cbf5f0d15005a240c5d8cd8604e87124720cf0697d2f948b39410f0e708f4a52ddb2307b599c7d50227a7b43b5499d16a976ebbaa02b9e6da25d53947f54561a1505580242f584890ebf23d47ade85bae68e62264d5d2f6346e21406161f7d150557f8e2594bf28ef9b1bc62445d062d571cacdc2748f12d164dbdc2f475165025b284e7ee8360ccd675164a1a2af53fccd883e310e92e6bd7af9217bd431bdda07cbc49477351ada9fdca696657142e80750e2726be58fa8b44eb719a427b7a19584ac1867c775980b29aaf486b90f871052a41c8bce408a9be8b5691d244b346eb5ff74ce3112aee902030100010282010000bda245d69817e123e4059ac6346661a066f517aa0b8e1ecba4d7eeec8288dd078d953d6a0bb56798c7a62f72eb357a60e3d570be46be136b8673113d28f3d6a6131a8eaf7bcfa9052acd43a1b9069fc65429534cb9ce9a919f4571d45e9fdb5758ac01fe71232d7ff7b8a81641e4148bdf159b7d42363358f8509d35b8bb94d8d49c78bb1ca4491f3313ad45f312b2b6a6dd318bf937d47be2a018c2adbd0c013b4a10de0e9d979b333887a897f38411c337bfd0a1e7241ab43f40cb3eb858a3cf169ffa38ac5e83886baf5640e175ba431524dd03878ea9a49184eeab0ece5e18619f1793dd94e6ad5701e328bf59e5fb1dbfff46ecb7e9276da1ebbd4b1102818100c46f96d22bf5a07a532367af845ed61e6e90c087989c7d32614e91ad8a7e11ae4295b556d9573fee776b905e16ca2c831d32869a676e48b0d9c3fc8832367bf220be58b2ac981f9b597992e321747f186cf3184a546cd65fbbc28ac223491a6cf9c5956a0e95dffd8409c1a64cba3d31e81771b33fcf56b8cf07697e0cd7474f02818100c4590c8fde4de80059d8cc30dbd17b177374de5b382cf5273cf00d24b0fcc4398af48e996bc2c11be051f59e4a47e93a4941713a3176f13394db6005be6c494b72ad752beaa36d9d20282ba4e3019d1ec04889b117d5d0e234837744bdf54b677236cf76d06112ddfd329de4d80f6e44ed731a0416c65fdf23dff01c8ec998470281804a633fa8238186de0bf1d2680326aecb236fa9992fcfc3117b0bf7dad2215facb006657f981a945947dbf1f5cf878c47b29cd9a04b1ed66432732784a40f41ecb53d9ff539aaf9fd286b039703aa4c1f01d32515b0d6ee6f9e78d37725499fba38f3fbdb07def5cdd95ca07acb7f9380fcb534177f48933cb519c7773681a7bd02818073eaeaaaa920af5e3daceb67d0eecc4fdcfedb235977d947d0071c8b53ddf66ece6571268c630f24c8fb3a19b85ada0b6a2233999a88510015daa9c6da540db5783f859466d3132c97467ff5b97b436a5b34b7ed9057d0192bcd8d854cec5b16f86bf97178b646b03e023b0b56af4d776e03ed110aed14bea4ec595252ce1b93028180040d8a67fcabcf409092e69934d4e409525818b3766ddd307fd80ed2cf5ae7ee3e8ee95564857b77de3d98cebdcd323178d2076b692c7a02924c47eeb84bce07977e970e0df4590334668354c8fdc9193a9b0d632aaefae9d5c8d0a9338294d15638d0e493ed8790062a539d3bed248ce9b08d35fb0e645c446ca187a4c4fd09','{"alg":"RS256","e":"AQAB","kid":"380e348a7a92dcea15cd103077e6091a","kty":"RSA","n":"lqnD5_i0_RiI3jsSNbjJHQwdyfB8Bny_Xw0VAFokDF2M2GBOhxJHIM8Gl9L5SLOUEPDnCPSlLdsjB7WZx9UCJ6e0O1SZ0WqXbruqArnm2iXVOUf1RWGhUFWAJC9YSJDr8j1HrehbrmjmImTV0vY0biFAYWH30VBVf44llL8o75sbxiRF0GLVccrNwnSPEtFk29wvR1FlAlsoTn7oNgzNZ1FkoaKvU_zNiD4xDpLmvXr5IXvUMb3aB8vElHc1Gtqf3KaWZXFC6AdQ4nJr5Y-otE63GaQnt6GVhKwYZ8d1mAspqvSGuQ-HEFKkHIvOQIqb6LVpHSRLNG61_3TOMRKu6Q","use":"sig"}',1797733057433,NULL);
INSERT INTO signing_keys VALUES('33a68d323febb448788cc3291da778b8','ES256',X'308187020100301306072a8648ce3d020106082a8648ce3d030107046d306b020101042034451c5e534aa9fa8d61ab0bd69b3ce36e769a421570f132992db27b89e07f3fa14403420004dcb3a00bdce17f65374172c020992760fa7757ee5b3587eb77a0c4fcb63f800b7bb7af600f23c34bcda9ea33b94d93e18f9f94c53576c96bd2c909c971b43f04','{"alg":"ES256","crv":"P-256","kid":"33a68d323febb448788cc3291da778b8","kty":"EC","use":"sig","x":"3LOgC9zhf2U3QXLAIJknYPp3V-5bNYfrd6DE_LY_gAs","y":"e7evYA8jw0vNqeozuU2T4Y-flMU1dslr0skJyXG0PwQ"}',1797733057433,NULL);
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
INSERT INTO activity VALUES(1885059738267983333,1797733057277,'change','Added the application Acme',NULL,'63bbf6e5d43b89393d365dccd0793d09',NULL,'cli',NULL,1,NULL);
INSERT INTO activity VALUES(1885059738281790589,1797733057290,'change','Added an admin','user1@example.com',NULL,NULL,'cli',NULL,1,NULL);
INSERT INTO activity VALUES(1885059738341245827,1797733057347,'change','Added the passkey Passkey','user1@example.com',NULL,NULL,'link','127.0.0.1',1,NULL);
INSERT INTO activity VALUES(1885059738356409553,1797733057361,'change','Allowed the user','user1@example.com','63bbf6e5d43b89393d365dccd0793d09',NULL,'cli',NULL,1,NULL);
INSERT INTO activity VALUES(1885059738383220835,1797733057387,'login','Logged in','user1@example.com','63bbf6e5d43b89393d365dccd0793d09',NULL,'passkey','127.0.0.1',1,NULL);
INSERT INTO activity VALUES(1885059738396926342,1797733057400,'login','Logged in','user1@example.com','63bbf6e5d43b89393d365dccd0793d09',NULL,'passkey','127.0.0.1',1,NULL);
INSERT INTO activity VALUES(1885059738420145416,1797733057422,'change','Added a user','user2@example.com',NULL,NULL,'cli',NULL,1,NULL);
CREATE INDEX users_admins ON users (id) WHERE admin = 1;
CREATE INDEX members_user ON members (user_id);
CREATE INDEX passkeys_user ON passkeys (user_id);
CREATE INDEX invitations_issuer ON invitations (issued_by);
CREATE INDEX invitations_expiry ON invitations (expires_at);
CREATE INDEX spent_challenges_expiry ON spent_challenges (expires_at);
CREATE INDEX attempts_expiry ON attempts (expires_at);
CREATE INDEX attempts_by_phone ON attempts (decided_at) WHERE method = 'phone' AND collected IS NULL;
CREATE INDEX grants_user ON grants (user_id);
CREATE INDEX grants_expiry ON grants (expires_at);
CREATE INDEX sessions_user ON sessions (user_id);
CREATE UNIQUE INDEX signing_keys_current ON signing_keys (algorithm) WHERE expires_at IS NULL;
CREATE INDEX activity_time ON activity (at);
CREATE INDEX activity_kind ON activity (kind, at, method);
CREATE INDEX activity_user ON activity (email, at) WHERE email IS NOT NULL;
CREATE INDEX activity_app ON activity (client_id, at) WHERE client_id IS NOT NULL;
CREATE UNIQUE INDEX activity_likeness ON activity (likeness) WHERE likeness IS NOT NULL;
COMMIT;
