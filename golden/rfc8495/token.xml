<allocationToken:allocationToken>{{values.prepared_token}}</allocationToken:allocationToken>
