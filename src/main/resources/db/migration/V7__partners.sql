create table directory_partner (
  name varchar(255) primary key, -- its domain
  document varchar not null
);
