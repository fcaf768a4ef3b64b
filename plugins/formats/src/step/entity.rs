//! The entities of the schema that can have instances.

/// The name in `FILE_SCHEMA`.
pub(super) const SCHEMA: &str = "MORTISE";

macro_rules! entities {
    ($($entity:ident $name:literal [$($attribute:ident)*])*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) enum Entity {
            $($entity,)*
        }

        impl Entity {
            #[cfg(test)]
            const COUNT: usize = [$($name),*].len();

            pub(super) fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$entity),)*
                    _ => None,
                }
            }

            pub(super) fn name(self) -> &'static str {
                match self {
                    $(Self::$entity => $name,)*
                }
            }

            /// In the order of a record, so with the inherited ones first.
            pub(super) fn attributes(self) -> &'static [&'static str] {
                match self {
                    $(Self::$entity => &[$(stringify!($attribute)),*],)*
                }
            }
        }
    };
}

entities! {
    FormatVersion "FORMAT_VERSION" [version]
    Publication "PUBLICATION" [families]
    Requirement "REQUIREMENT" [id name description aliases may_be_absent allowed_values sources stated_as]
    RequirementInclusion "REQUIREMENT_INCLUSION" [id description applies_when id_requirement_relating
        id_requirement_related id_requirement_expression]
    RequirementList "REQUIREMENT_LIST" [id name description level_type version_id]
    RequirementListRelationship "REQUIREMENT_LIST_RELATIONSHIP" [description relating related relation_type]
    RequirementListRepresentation "REQUIREMENT_LIST_REPRESENTATION" [description id_specified_requirement
        id_specified_requirement_list]
    RequirementListAssociation "REQUIREMENT_LIST_ASSOCIATION" [description describing_requirement_list
        described_element]
    RequirementAssociation "REQUIREMENT_ASSOCIATION" [description describing_requirement described_element]
    ProductClass "PRODUCT_CLASS" [id name description level_type version_id]
    ProductClassRelationship "PRODUCT_CLASS_RELATIONSHIP" [description relating related relation_type]
    FamilyOffer "FAMILY_OFFER" [offered_family manufacturer fits]
    ElementInsertion "ELEMENT_INSERTION" [inserted_family ifc_class space_selector under_classes]
    ConfigurationKnowledge "CONFIGURATION_KNOWLEDGE" [described_class variables properties modules parts rules
        objectives article provisions materials solids]
    PurposeList "PURPOSE_LIST" [described_class order_variables helper_variables]
    BillModel "BILL_MODEL" [described_class number_property amounts]
    ItemAmount "ITEM_AMOUNT" [owner formula shown_in]
    WordingList "WORDING_LIST" [described_class wordings]
    Wording "WORDING" [original language_code translation]
    TestList "TEST_LIST" [described_class tests]
    TestCase "TEST_CASE" [name choices expected]
    TestValue "TEST_VALUE" [id stated]
    Unit "UNIT" [unit_name]
    StringValue "STRING_VALUE" [value_specification]
    BooleanValue "BOOLEAN_VALUE" [truth]
    NumericalValue "NUMERICAL_VALUE" [significant_digits unit_component value_component]
    ValueRange "VALUE_RANGE" [significant_digits unit_component lower_limit upper_limit]
    ValueLimit "VALUE_LIMIT" [significant_digits unit_component limit limit_qualifier]
    ValueInterval "VALUE_INTERVAL" [lower_end upper_end]
    Property "PROPERTY" [id description shown_in]
    ComputedProperty "COMPUTED_PROPERTY" [id description shown_in formula]
    PropertyValueRepresentation "PROPERTY_VALUE_REPRESENTATION" [definition qualifier specified_value
        value_determination]
    PropertyValueRepresentationRelationship "PROPERTY_VALUE_REPRESENTATION_RELATIONSHIP" [description relating related
        relation_type]
    ItemPropertyAssociation "ITEM_PROPERTY_ASSOCIATION" [description describing_property_value described_element]
    SpecificationCategory "SPECIFICATION_CATEGORY" [id name description aliases may_be_absent
        implicit_exclusive_condition instances ranked]
    SpecificationCategoryHierarchy "SPECIFICATION_CATEGORY_HIERARCHY" [sub_category super_category]
    ClassCategoryAssociation "CLASS_CATEGORY_ASSOCIATION" [associated_product_class properties associated_category
        mandatory]
    ClassSpecificationAssociation "CLASS_SPECIFICATION_ASSOCIATION" [associated_product_class properties
        associated_specification association_type]
    ClassPartAssociation "CLASS_PART_ASSOCIATION" [associated_product_class properties associated_part component_id
        component_name parent]
    Specification "SPECIFICATION" [id name description aliases package]
    SpecificationInclusion "SPECIFICATION_INCLUSION" [id description applies_when if_condition included_specification]
    SpecificationExpression "SPECIFICATION_EXPRESSION" [id description operation operand]
    ProductAttribute "PRODUCT_ATTRIBUTE" [id name description aliases may_be_absent allowed_values]
    CountedPart "COUNTED_PART" [id name description aliases may_be_absent allowed_values]
    DefaultValue "DEFAULT_VALUE" [subject preferred]
    BooleanDomain "BOOLEAN_DOMAIN" []
    SymbolDomain "SYMBOL_DOMAIN" [symbols ranked]
    NumberDomain "NUMBER_DOMAIN" [numbers]
    SteppedRange "STEPPED_RANGE" [significant_digits unit_component lower_limit upper_limit step]
    Symbol "SYMBOL" [id name description aliases]
    ElementFact "ELEMENT_FACT" [fact]
    ContextFact "CONTEXT_FACT" [about fact]
    ContextProperty "CONTEXT_PROPERTY" [about set_name property_name]
    ScaledSource "SCALED_SOURCE" [basis factor]
    IfcProperty "IFC_PROPERTY" [set_name property_name]
    PresenceTest "PRESENCE_TEST" [subject]
    ValueTest "VALUE_TEST" [subject tested]
    MembershipTest "MEMBERSHIP_TEST" [operand accepted]
    ValueRank "VALUE_RANK" [scale operand]
    CaseSelection "CASE_SELECTION" [subject cases]
    OperatorApplication "OPERATOR_APPLICATION" [operation operands]
    ConditionRule "CONDITION_RULE" [id description applies_when topic condition]
    PresenceRule "PRESENCE_RULE" [id description applies_when topic subject condition]
    TableRule "TABLE_RULE" [id description applies_when topic allowed columns rows]
    TableRow "TABLE_ROW" [cells]
    ValueAlternatives "VALUE_ALTERNATIVES" [accepted]
    AnyValue "ANY_VALUE" []
    Objective "OBJECTIVE" [name goal formula]
    Provision "PROVISION" [target formula]
    IfcTypeAttribute "IFC_TYPE_ATTRIBUTE" [attribute_name]
    Material "MATERIAL" [id name red green blue opacity_percent]
    BoxSolid "BOX_SOLID" [name owner condition position material_id size]
    CylinderSolid "CYLINDER_SOLID" [name owner condition position material_id axis diameter extent]
    ExtrudedSolid "EXTRUDED_SOLID" [name owner condition position material_id axis profile extent]
    MeshSolid "MESH_SOLID" [name owner condition position material_id surface size]
    TriangleMesh "TRIANGLE_MESH" [points triangles]
    AnnotationList "ANNOTATION_LIST" [described_class annotations]
    SymbolLine "SYMBOL_LINE" [name condition points]
    SymbolArc "SYMBOL_ARC" [name condition centre start_point end_point]
    Port "PORT" [name condition position flow]
    ProductionProcess "PRODUCTION_PROCESS" [described_class time_step latest_start resources activities objectives]
    ProcessResource "PROCESS_RESOURCE" [id name initial_level highest_level]
    Activity "ACTIVITY" [id name parent condition duration effects]
    ResourceEffect "RESOURCE_EFFECT" [affected produces amount extent]
    PlanObjective "PLAN_OBJECTIVE" [name goal formula]
    ActivityTime "ACTIVITY_TIME" [subject is_end]
    Makespan "MAKESPAN" []
    TemporalRelation "TEMPORAL_RELATION" [relation relating related]
    ResourceSufficiency "RESOURCE_SUFFICIENCY" [subject]
    ChangeModel "CHANGE_MODEL" [described_class parameters efforts tolerance]
    RealParameter "REAL_PARAMETER" [id name bounds]
    ChangeEffort "CHANGE_EFFORT" [subject cost]
    SoftRule "SOFT_RULE" [subject strength]
    ConfigurationRun "CONFIGURATION_RUN" [model_name elements]
    BuildingElement "BUILDING_ELEMENT" [global_id ifc_class name storey width height requirements status chosen_variant
        proved_optimal reasons notes]
    BillLine "BILL_LINE" [assembly item quantity]
}

impl Entity {
    /// The place of an attribute in a record.
    pub(super) fn position(self, attribute: &str) -> usize {
        let position = self.attributes().iter().position(|known| *known == attribute);
        position.expect("the code names only attributes that the entity has")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_entities_and_their_attributes_are_those_of_the_schema() {
        let declared = mortise_model::express_schema().entities().filter(|entity| !entity.is_abstract);
        let mut count = 0;
        for entity in declared {
            let known =
                Entity::named(&entity.name.to_uppercase()).unwrap_or_else(|| panic!("{} is unknown", entity.name));
            assert_eq!(known.attributes(), entity.attributes.iter().map(|it| it.name).collect::<Vec<_>>());
            count += 1;
        }
        assert_eq!(count, Entity::COUNT);
    }
}
