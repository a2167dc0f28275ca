
-- Takes back whatever ALTER DEFAULT PRIVILEGES has granted on the store.
DO $$
DECLARE
  grantee text;
BEGIN
  FOR grantee IN
    SELECT DISTINCT CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::pg_catalog.regrole::text END
    FROM pg_catalog.pg_default_acl AS d, pg_catalog.aclexplode(d.defaclacl) AS a
    WHERE a.grantee OPERATOR(pg_catalog.<>) d.defaclrole
      AND pg_catalog.pg_get_userbyid(d.defaclrole) OPERATOR(pg_catalog.=) CURRENT_USER
  LOOP
    EXECUTE pg_catalog.format('REVOKE ALL ON SCHEMA adabas_store FROM %1$s;'
                              'REVOKE ALL ON ALL TABLES IN SCHEMA adabas_store FROM %1$s', grantee);
  END LOOP;
END
$$;
