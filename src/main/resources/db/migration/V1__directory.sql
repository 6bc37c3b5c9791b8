-- Every migration runs unchanged on H2 and PostgreSQL.

create table server_property (
  name varchar(64) primary key,
  content varchar not null
);

-- Identities and secrets have columns. Everything else is one JSON document in the form of the
-- REST API, so a new optional field or permission needs no migration.
create table directory_user (
  name varchar(64) primary key,
  mcptt_id varchar(255) not null unique,
  public_id varchar(255) not null unique,
  md5_plain varchar(32),
  md5_qualified varchar(32),
  sha256_plain varchar(64),
  sha256_qualified varchar(64),
  aka_k varchar(32),
  aka_opc varchar(32),
  document varchar not null
);

create table directory_group (
  name varchar(64) primary key,
  group_id varchar(255) not null unique,
  document varchar not null
);
