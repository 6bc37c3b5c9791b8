create table directory_alias (
  name varchar(64) primary key,
  alias_id varchar(255) not null unique,
  document varchar not null
);

create table directory_alert_area (
  name varchar(64) primary key,
  document varchar not null
);
